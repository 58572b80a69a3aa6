import { chmod, mkdtemp, readlink, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export interface ScratchFolder {
  readonly path: string;
  remove(): Promise<void>;
}

/** A folder to run `pannier` in. By default the account that runs PostgreSQL for root can enter. */
export async function createScratchFolder(mode = 0o755): Promise<ScratchFolder> {
  const path = await mkdtemp(join(tmpdir(), 'pannier-scratch-'));
  await chmod(path, mode);
  return {
    path,
    async remove() {
      const movedDatabase = await readlink(join(path, '.pannier/database')).catch(() => undefined);
      if (movedDatabase) await rm(dirname(movedDatabase), { recursive: true, force: true });
      await rm(path, { recursive: true, force: true });
    },
  };
}
