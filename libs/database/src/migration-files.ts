import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Migration {
  version: number;
  name: string;
  text: string;
}

/** Finds every `NNNN-name.sql` below the directory, so that each domain can keep its own. */
export async function readMigrations(directory: URL): Promise<Migration[]> {
  const root = fileURLToPath(directory);
  const paths = await readdir(root, { recursive: true });
  const migrations = await Promise.all(
    paths
      .filter((path) => /^\d{4}-.+\.sql$/.test(basename(path)))
      .map(async (path) => ({
        version: Number.parseInt(basename(path), 10),
        name: basename(path, '.sql'),
        text: await readFile(join(root, path), 'utf8'),
      })),
  );
  migrations.sort((first, second) => first.version - second.version);

  const misplaced = migrations.find(({ version }, index) => version !== index + 1);
  if (misplaced) {
    throw new Error(
      `Migrations count up from 0001 with no gap or repeat, but "${misplaced.name}" does not.`,
    );
  }
  return migrations;
}
