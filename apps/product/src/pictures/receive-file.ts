import { createHash } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { HttpRefusal, refuse } from '@pannier/graphql-server';

/** The larger of the two sizes that are shown as 20 MB. */
const MAX_BYTES = 20 * 1024 * 1024;

export function checkFileSize(bytes: number): void {
  if (bytes > MAX_BYTES) {
    throw new HttpRefusal(413, 'BAD_USER_INPUT', 'The file is larger than the limit of 20 MB.');
  }
}

/** Keeps an upload on disk while `use` runs, so that slow and waiting ones take no memory. */
export async function receiveFile<Result>(
  body: Readable,
  use: (path: string, hash: string) => Promise<Result>,
): Promise<Result> {
  const hash = createHash('sha256');
  async function* readChecked(): AsyncGenerator<Buffer> {
    let bytes = 0;
    try {
      for await (const chunk of body as AsyncIterable<Buffer>) {
        checkFileSize((bytes += chunk.length));
        hash.update(chunk);
        yield chunk;
      }
    } catch (error) {
      throw error instanceof HttpRefusal
        ? error
        : refuse('BAD_USER_INPUT', 'The upload broke off.');
    }
    if (bytes === 0) throw refuse('BAD_USER_INPUT', 'The file is empty.');
  }

  const folder = await mkdtemp(join(tmpdir(), 'pannier-picture-'));
  try {
    const path = join(folder, 'upload');
    await writeFile(path, readChecked());
    return await use(path, hash.digest('hex'));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
