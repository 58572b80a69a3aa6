import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chown, lchown, mkdtemp, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';

import { type Account, actingAs } from './account.js';

export const superuser = 'pannier';

/** Decides what a letter is in text search. Sorting is built in, so no system update changes it. */
const systemLocales: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'C.UTF-8',
  darwin: 'en_US.UTF-8',
};

/** PostgreSQL's own data directory, and what it takes to run a server on it. */
export interface Cluster {
  directory: string;
  binaries: string;
  account: Account | undefined;
  password: string;
}

export async function prepareCluster(cluster: Cluster): Promise<void> {
  if (!existsSync(cluster.directory)) await createCluster(cluster);
  else if (cluster.account) await handOver(cluster.directory, cluster.account);
}

/** Builds it aside and renames it, so that an interrupted first start leaves no half of one. */
async function createCluster({ directory, binaries, account, password }: Cluster): Promise<void> {
  const draft = await mkdtemp(`${directory}-`);
  const passwordFile = path.join(draft, 'password');
  try {
    await writeFile(passwordFile, password, { mode: 0o600 });
    if (account) {
      await chown(passwordFile, account.uid, account.gid);
      await chown(draft, account.uid, account.gid);
    }
    const options = [
      `--pgdata=${path.join(draft, 'data')}`,
      `--username=${superuser}`,
      `--pwfile=${passwordFile}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      `--locale=${systemLocales[process.platform] ?? 'C'}`,
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
    ];
    await promisify(execFile)(path.join(binaries, 'initdb'), options, actingAs(account));
    await rename(path.join(draft, 'data'), directory);
  } catch (cause) {
    const { stderr, message } = cause as Error & { stderr?: string };
    const reason = stderr?.trim().split('\n')[0] || message;
    throw new Error(`The embedded database could not be created: ${reason}`, { cause });
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/** The files have another owner after root copied them, or once a `postgres` account appears. */
async function handOver(directory: string, { uid, gid }: Account): Promise<void> {
  if ((await stat(directory)).uid === uid) return;
  for (const entry of [...(await readdir(directory, { recursive: true })), '.']) {
    await lchown(path.join(directory, entry), uid, gid);
  }
}
