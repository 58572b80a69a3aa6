import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { link, lstat, readFile, rm, writeFile } from 'node:fs/promises';

export function randomSecret(): string {
  return randomBytes(32).toString('hex');
}

/** Reads the secret in a file, making it first if need be. Commands that race get the same one. */
export async function readOrCreateSecret(file: string): Promise<string> {
  if (!existsSync(file)) await createSecret(file);
  const secret = (await readOwnFile(file)).trim();
  if (secret === '')
    throw new Error(`The secret in "${file}" is empty. Restore or remove the file.`);
  return secret;
}

/** Refuses a file that another user could have planted. */
export async function readOwnFile(file: string): Promise<string> {
  const { uid } = await lstat(file);
  if (process.getuid && uid !== process.getuid()) {
    throw new Error(
      `The file "${file}" belongs to another user. Run Pannier as that user, or set PANNIER_DATA_DIR to a folder of your own.`,
    );
  }
  return readFile(file, 'utf8');
}

/** A link appears whole or not at all and, unlike a rename, never replaces the winner's file. */
async function createSecret(file: string): Promise<void> {
  const draft = `${file}.${randomBytes(6).toString('hex')}`;
  try {
    await writeFile(draft, `${randomSecret()}\n`, { mode: 0o600, flag: 'wx', flush: true });
    await link(draft, file);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code === 'EEXIST') return;
    throw new Error(
      `The file "${file}" cannot be written (${code}). Set PANNIER_DATA_DIR to a folder that you can write to.`,
      { cause },
    );
  } finally {
    await rm(draft, { force: true });
  }
}
