import { pipeline } from 'node:stream/promises';

import { writeOutput } from '../output/write-output.js';
import { fetchSchema, readSchema } from './subgraph-schema.js';
import { type Subgraph, composeSupergraph, isBuiltIn, readBuiltInSchema } from './supergraph.js';

export interface ComposeFlags {
  schema?: string[];
  output?: string;
}

export async function runCompose(subgraphs: string[], flags: ComposeFlags): Promise<void> {
  const urls = parsePairs(subgraphs, 'NAME=URL, such as reviews=http://127.0.0.1:4003/graphql');
  const paths = parsePairs(flags.schema ?? [], 'NAME=PATH, such as reviews=reviews.graphql');
  for (const name of paths.keys()) {
    if (!urls.has(name)) throw new Error(`The subgraph "${name}" has no URL. Add ${name}=URL.`);
  }

  const supergraph = await composeSupergraph(
    await Promise.all([...urls].map(([name, url]) => loadSubgraph(name, url, paths.get(name)))),
  );
  await writeOutput(flags.output, (output) => pipeline([`${supergraph}\n`], output));
}

async function loadSubgraph(name: string, url: string, path?: string): Promise<Subgraph> {
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
    throw new Error(
      `The URL of the subgraph "${name}" should start with http:// or https://. A schema file goes in --schema ${name}=PATH.`,
    );
  }
  if (path !== undefined) return { name, url, typeDefs: await readSchema(path) };
  const typeDefs = await (isBuiltIn(name) ? readBuiltInSchema(name) : fetchSchema(name, url));
  return { name, url, typeDefs };
}

function parsePairs(texts: string[], form: string): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const text of texts) {
    const [, name, value] = /^([a-z][\w-]*)=(.+)$/i.exec(text) ?? [];
    if (name === undefined || value === undefined) throw new Error(`"${text}" should be ${form}.`);
    if (pairs.has(name)) throw new Error(`The subgraph "${name}" is named twice.`);
    pairs.set(name, value);
  }
  return pairs;
}
