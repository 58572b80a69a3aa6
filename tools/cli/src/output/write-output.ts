import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import type { Writable } from 'node:stream';

type Write<Result> = (output: Writable) => Promise<Result>;

/**
 * Lets `write` fill a file, or standard output for `-` or no name. It must end a file's stream.
 * Gives `undefined` if the reader of standard output left early. `mode` is for a new file.
 */
export function writeOutput<Result>(
  file: string | undefined,
  write: Write<Result>,
  { mode }: { mode?: number } = {},
): Promise<Result | undefined> {
  return file === undefined || file === '-'
    ? writeToStandardOutput(write)
    : replaceFile(file, write, mode);
}

/** A reader that has seen enough, as `head` does, is no failure. */
async function writeToStandardOutput<Result>(write: Write<Result>): Promise<Result | undefined> {
  try {
    return await write(process.stdout);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return undefined;
    throw error;
  }
}

/** Writes beside the file and then renames, so that a failure spares the last good one. */
async function replaceFile<Result>(
  file: string,
  write: Write<Result>,
  mode: number | undefined,
): Promise<Result> {
  const target = await realpath(file).catch(() => file);
  const existing = await stat(target).catch(() => undefined);
  if (existing && !existing.isFile()) return write(await openOutput(target, file));

  const partial = `${target}.${process.pid}.partial`;
  try {
    const result = await write(await openOutput(partial, file, existing?.mode ?? mode));
    await rename(partial, target);
    return result;
  } finally {
    await rm(partial, { force: true });
  }
}

async function openOutput(path: string, shownAs: string, mode?: number): Promise<Writable> {
  const output = createWriteStream(path, { mode });
  await once(output, 'open').catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === 'ENOENT' ? 'its folder does not exist' : cause.code;
    throw new Error(`The file "${shownAs}" cannot be written: ${reason}.`, { cause });
  });
  return output;
}
