import { readFile, stat } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';

import { decompress, readTypeDefs } from '@pannier/graphql-server';
import { type DocumentNode, GraphQLError, parse } from 'graphql';
import { request } from 'undici';
import { z } from 'zod';

const timeoutMs = 10_000;
const serviceAnswer = z.object({ data: z.object({ _service: z.object({ sdl: z.string() }) }) });

/** Reads one file, or every `.graphql` file below a folder. */
export async function readSchema(path: string): Promise<DocumentNode> {
  try {
    if ((await stat(path)).isDirectory()) return await readTypeDefs(pathToFileURL(`${path}/`));
    return parse(await readFile(path, 'utf8'));
  } catch (cause) {
    throw new Error(`The schema "${path}" cannot be read: ${explain(cause)}.`, { cause });
  }
}

/** Asks a running subgraph, in the way that Federation prescribes. */
export async function fetchSchema(name: string, url: string): Promise<DocumentNode> {
  try {
    const { statusCode, headers, body } = await request(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', accept: 'application/json' },
      body: JSON.stringify({ query: '{ _service { sdl } }' }),
      signal: AbortSignal.timeout(timeoutMs),
    });
    const bytes = await decompress(Buffer.from(await body.bytes()), headers['content-encoding']);
    const answer = serviceAnswer.safeParse(await new Response(bytes).json().catch(() => undefined));
    if (!answer.success) throw new Error(`its answer (HTTP ${statusCode}) holds no _service.sdl`);
    return parse(answer.data.data._service.sdl);
  } catch (cause) {
    throw new Error(
      `The subgraph "${name}" at ${url} did not give its schema: ${explain(cause)}. Start it, or pass --schema ${name}=PATH.`,
      { cause },
    );
  }
}

function explain(cause: unknown): string {
  const { code, message } = cause as NodeJS.ErrnoException;
  if (code === 'ENOENT') return 'it does not exist';
  const line = cause instanceof GraphQLError ? cause.locations?.[0]?.line : undefined;
  const reason = (message || String(code)).replace(/\.$/, '');
  return line === undefined ? reason : `${reason} (line ${line})`;
}
