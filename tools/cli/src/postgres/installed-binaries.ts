import path from 'node:path';

import { type Account, canRun, outputOf } from './account.js';

/** A data folder opens only with the major version that made it. */
const majorVersion = 18;

/** Debian keeps the server's programs off PATH. */
const debianFolder = `/usr/lib/postgresql/${majorVersion}/bin`;

/** Gives the folder of a PostgreSQL on this machine that fits and that the account can run. */
export async function findInstalledBinaries(
  account: Account | undefined,
): Promise<string | undefined> {
  const onPath = (process.env.PATH ?? '').split(path.delimiter);
  for (const folder of [...onPath.filter((entry) => path.isAbsolute(entry)), debianFolder]) {
    if (await fits(folder, account)) return folder;
  }
  return undefined;
}

async function fits(folder: string, account: Account | undefined): Promise<boolean> {
  const version = await outputOf(account, path.join(folder, 'postgres'), ['-V']);
  if (!version?.includes(`(PostgreSQL) ${majorVersion}.`)) return false;
  return canRun(account, path.join(folder, 'initdb'), ['-V']);
}
