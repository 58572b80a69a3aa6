import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { type Socket, connect } from 'node:net';

import { nodeArguments } from '@pannier/graphql-server/node-arguments';
import { lock } from 'proper-lockfile';

import type { DataFolder } from '../data/data-folder.js';
import { claimFolder } from '../data/private-folder.js';
import { readOwnFile } from '../data/secret.js';
import { spawnDaemon } from '../processes/daemon.js';
import { homeOf, prepareHome } from './home.js';
import {
  type SupervisorAddress,
  type SupervisorReport,
  addressFileOf,
} from './supervisor-address.js';
import { clearFormerServer } from './pid-file.js';
import { clusterOf } from './server.js';

const replyTimeout = 5000;

/** A share in the embedded database, which runs for as long as any command holds one. */
export interface Lease {
  url: string;
  /** Where the database's files really are. */
  directory: string;
  /** Resolves when the lease is over: released, or lost with its supervisor. */
  ended: Promise<void>;
  /** If this was the last lease, the server has stopped when this resolves. */
  release(): Promise<void>;
}

/** Joins the data folder's database if it is running, and starts it if not. */
export async function leaseDatabase(folder: DataFolder): Promise<Lease> {
  await claimFolder(folder.path);
  const unlock = await lockHome(homeOf(folder));
  try {
    return (await join(homeOf(folder))) ?? (await startSupervisor(folder));
  } finally {
    await unlock();
  }
}

/** The lock of a killed command goes stale in seconds. A live one may be replaying a long log. */
async function lockHome(home: string): Promise<() => Promise<void>> {
  try {
    const retries = { retries: 1200, factor: 1, minTimeout: 100 };
    return await lock(home, { realpath: false, stale: 8000, update: 1000, retries });
  } catch (cause) {
    throw new Error(`The embedded database cannot be locked: ${(cause as Error).message}.`, {
      cause,
    });
  }
}

async function startSupervisor(folder: DataFolder): Promise<Lease> {
  await prepareHome(folder);
  const home = homeOf(folder);
  const supervisor = spawnDaemon([
    ...nodeArguments(new URL('./supervisor.js', import.meta.url)),
    home,
  ]);
  try {
    const { failure } = await new Promise<SupervisorReport>((resolve, reject) => {
      supervisor.once('message', resolve).once('error', reject);
      supervisor.once('disconnect', () => resolve({}));
    });
    const lease = failure === undefined ? await join(home) : undefined;
    if (!lease) throw new Error(failure ?? 'The embedded database stopped while it was starting.');
    return lease;
  } finally {
    if (supervisor.connected) supervisor.disconnect();
    supervisor.unref();
  }
}

async function join(home: string): Promise<Lease | undefined> {
  const address = await readAddress(home);
  const socket = address && (await connectTo(address));
  if (!address || !socket) return undefined;

  const ended = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  const directory = await realpath(home);
  const release = async (): Promise<void> => {
    if (socket.destroyed) return stopOrphan(home, directory);
    socket.end();
    return ended;
  };
  return { url: address.url, directory, ended, release };
}

/** A supervisor that was killed leaves its server running, unless another has taken over since. */
async function stopOrphan(home: string, directory: string): Promise<void> {
  const unlock = await lockHome(home);
  try {
    const successor = await join(home);
    await (successor ? successor.release() : clearFormerServer(clusterOf(directory)));
  } finally {
    await unlock();
  }
}

async function readAddress(home: string): Promise<SupervisorAddress | undefined> {
  if (!existsSync(addressFileOf(home))) return undefined;
  const text = await readOwnFile(addressFileOf(home));
  try {
    return JSON.parse(text) as SupervisorAddress;
  } catch {
    // A power cut can leave the file empty.
    return undefined;
  }
}

/** Gives the open connection if the supervisor answers. */
function connectTo({ port, greeting, reply }: SupervisorAddress): Promise<Socket | undefined> {
  return new Promise((resolve) => {
    const socket = connect({ host: '127.0.0.1', port, timeout: replyTimeout });
    socket.write(greeting);
    socket.on('error', () => socket.destroy()).once('timeout', () => socket.destroy());
    socket.once('close', () => resolve(undefined));
    socket.once('data', (data) => {
      if (data.toString() === reply) resolve(socket.setTimeout(0));
      else socket.destroy();
    });
  });
}
