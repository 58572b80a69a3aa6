import { execFile } from 'node:child_process';
import { readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

/** What a server says of itself in `postmaster.pid`. */
export async function readPidFile(
  cluster: string,
): Promise<{ pid: number; isReady: boolean } | undefined> {
  const text = await readFile(pidFileOf(cluster), 'utf8').catch(() => undefined);
  if (text === undefined) return undefined;
  const lines = text.split('\n');
  return { pid: Number(lines[0]), isReady: lines[7]?.trim() === 'ready' };
}

/**
 * Clears the way for a new server: stops one whose parent was killed, and removes a stale pid file.
 * PostgreSQL would not remove it if the id now belongs to a zombie or to some other program.
 */
export async function clearFormerServer(cluster: string): Promise<void> {
  const former = await readPidFile(cluster);
  if (!former || process.platform === 'win32') return;
  if (await serves(former.pid, cluster)) {
    askToStop(former.pid);
    while (await serves(former.pid, cluster)) await sleep(25);
  }
  await rm(pidFileOf(cluster), { force: true });
}

function pidFileOf(cluster: string): string {
  return path.join(cluster, 'postmaster.pid');
}

function askToStop(pid: number): void {
  try {
    process.kill(pid, 'SIGINT');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}

async function serves(pid: number, cluster: string): Promise<boolean> {
  const commandLine = await readCommandLine(pid).catch(() => '');
  return commandLine.includes(`postgres -D ${cluster} `);
}

async function readCommandLine(pid: number): Promise<string> {
  if (process.platform === 'linux') {
    return (await readFile(`/proc/${pid}/cmdline`, 'utf8')).replaceAll('\0', ' ');
  }
  return (await promisify(execFile)('ps', ['-ww', '-o', 'command=', '-p', String(pid)])).stdout;
}
