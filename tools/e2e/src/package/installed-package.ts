import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { eventually, freePort } from '@pannier/testing';
import { onTestFinished } from 'vitest';
import { type Client, createClient, type Environment } from '../harness/index.js';

const root = fileURLToPath(new URL('../../../../', import.meta.url));

/** A user's shell: npm's settings, but nothing of the script that runs these tests. */
const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(?!config_(registry|cache|userconfig)$)|NODE_ENV$|VITEST|PANNIER_|DATABASE_URL|REDIS_URL)/.test(
        name,
      ),
  ),
);

export async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const options = { cwd, env: userEnvironment, maxBuffer: 64 << 20 };
  return (await promisify(execFile)(program, args, options)).stdout.trim();
}

export interface Running {
  output: string;
  stop: () => Promise<unknown>;
}

/** Runs a program until the test ends, in a process group that is stopped as by Ctrl-C. */
export function launch(cwd: string, command: string, env: Environment): Running {
  const child = spawn(command, {
    cwd,
    env: { ...userEnvironment, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
    shell: true,
    detached: true,
  });
  const closed = once(child, 'close');
  let isRunning = true;
  void closed.then(() => (isRunning = false));
  const running = {
    output: '',
    stop(): Promise<unknown> {
      if (isRunning && child.pid) process.kill(-child.pid, 'SIGINT');
      return closed;
    },
  };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (running.output += text));
  onTestFinished(async () => void (await running.stop()));
  return running;
}

export async function startInstalled(folder: string, env?: Environment): Promise<Client> {
  const port = String(await freePort(3));
  launch(folder, 'npx --no pannier start', {
    ...env,
    PANNIER_PORT: port,
    PANNIER_LOG_LEVEL: 'warn',
  });
  const url = `http://127.0.0.1:${port}`;
  await eventually(() => fetch(`${url}/health/ready`), { timeoutMs: 90_000 });
  return createClient(url);
}

/** Each gives what a user would pass to `npm install`. */
export const sources = {
  async tarball(folder: string): Promise<string> {
    const output = await run(root, 'npm', 'pack', '--silent', '--pack-destination', folder);
    return join(folder, output.split('\n').at(-1) ?? '');
  },
  /** The last commit, without what has changed since. */
  'git URL': (): Promise<string> =>
    Promise.resolve(`git+${pathToFileURL(root).href.replace(/\/$/, '')}`),
};

/** A dependency that does not fit this Node fails the installation. */
export async function install(folder: string, ...packages: string[]): Promise<void> {
  // Without one, npm would look for a project in the folders above.
  await writeFile(join(folder, 'package.json'), '{}', { flag: 'wx' }).catch(() => undefined);
  const flags = ['--engine-strict', '--prefer-offline', '--no-audit', '--no-fund'];
  await run(folder, 'npm', 'install', ...flags, ...packages);
}
