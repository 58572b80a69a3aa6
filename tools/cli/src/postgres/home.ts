import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chmod, lstat, mkdir, mkdtemp, readlink, realpath, symlink } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';

import type { DataFolder } from '../data/data-folder.js';
import { admit } from '../data/private-folder.js';
import { canEnter, findAccount } from './account.js';
import { clearFormerServer } from './pid-file.js';
import { clusterOf } from './server.js';

/** Only root can create it, and unlike a temporary folder it is never cleaned. */
const systemFolder = '/var/lib/pannier';

/** The database's folder, or a link to it. */
export function homeOf(folder: DataFolder): string {
  return path.join(folder.path, 'database');
}

/**
 * Makes the database's folder reachable for the account that runs PostgreSQL. When root works in a
 * private checkout, the default one moves to the system folder and leaves a link behind.
 */
export async function prepareHome(folder: DataFolder): Promise<void> {
  const home = homeOf(folder);
  if ((await lstat(home).catch(() => undefined))?.isSymbolicLink()) return checkLink(home);

  const account = await findAccount();
  if (folder.isDefault && !(await canEnter(account, path.dirname(folder.path)))) {
    return moveToSystemFolder(home);
  }
  await admit(account, folder.path);
}

/** An empty database in the place of a missing one would look like a shop that lost its data. */
async function checkLink(home: string): Promise<void> {
  if (existsSync(home)) return;
  throw new Error(
    `The embedded database was kept in "${await readlink(home)}", which is gone. Put it back, or remove the link "${home}" to start with a new database.`,
  );
}

async function moveToSystemFolder(home: string): Promise<void> {
  const destination = path.join(await reserveSystemFolder(), 'database');
  if (existsSync(home)) {
    await clearFormerServer(clusterOf(await realpath(home)));
    // Unlike `rename`, `mv` crosses file systems.
    await promisify(execFile)('mv', [home, destination]);
  } else {
    await mkdir(destination, { mode: 0o700 });
  }
  await symlink(destination, home);
}

async function reserveSystemFolder(): Promise<string> {
  try {
    if (await mkdir(systemFolder, { recursive: true })) await chmod(systemFolder, 0o711);
    const { uid, mode } = await lstat(systemFolder);
    if (uid !== 0 || (mode & 0o022) !== 0) throw new Error('it is not for root alone to write to');
    const reserved = await mkdtemp(path.join(systemFolder, 'shop-'));
    await chmod(reserved, 0o711);
    return reserved;
  } catch (cause) {
    throw new Error(
      `PostgreSQL cannot reach the current folder, and "${systemFolder}" cannot hold its data instead: ${(cause as Error).message}. Set PANNIER_DATA_DIR or DATABASE_URL.`,
      { cause },
    );
  }
}
