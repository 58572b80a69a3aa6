import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { concatAST, parse, Source, type DocumentNode } from 'graphql';

const NOT_THE_SCHEMA = /(^|[\\/])(generated|fixtures|testing)[\\/]/;

/** Reads all the .graphql files below a folder, in the order of their paths, as one document. */
export async function readTypeDefs(folderUrl: URL): Promise<DocumentNode> {
  const folder = fileURLToPath(folderUrl);
  const paths = (await readdir(folder, { recursive: true }))
    .filter((path) => path.endsWith('.graphql') && !NOT_THE_SCHEMA.test(path))
    .sort();
  const documents = paths.map(async (path) =>
    parse(new Source(await readFile(join(folder, path), 'utf8'), path)),
  );
  return concatAST(await Promise.all(documents));
}
