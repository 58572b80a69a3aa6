import { type ChildProcess, spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { eventually, freePort, stopProcess } from '@pannier/testing';
import { type Client, createClient } from './client.js';
import type { Environment } from './environment.js';

const BUILT_COMMAND = fileURLToPath(
  new URL('../../../../dist/tools/cli/src/main.js', import.meta.url),
);

export interface ProcessOptions {
  /** The whole environment besides PATH and HOME, so that the developer's settings stay out. */
  env?: Environment;
  cwd?: string;
  /** All that it reads from its standard input. */
  input?: string;
}

export interface PannierProcess {
  readonly child: ChildProcess;
  /** What it has printed so far. */
  readonly output: { stdout: string; stderr: string };
  /** Its exit code, or null when a signal ended it. */
  readonly exited: Promise<number | null>;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** Starts the built `pannier` command. */
export function spawnPannier(
  args: string[],
  { env, cwd, input }: ProcessOptions = {},
): PannierProcess {
  const { PATH, HOME } = process.env;
  const child = spawn(process.execPath, [BUILT_COMMAND, ...args], {
    cwd,
    env: { PATH, HOME, APOLLO_TELEMETRY_DISABLED: '1', ...env },
  });
  child.stdin.on('error', () => undefined).end(input);
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  return {
    child,
    output,
    exited: new Promise((resolve) => child.once('close', resolve)),
    stop: (signal) => stopProcess(child, signal),
  };
}

/** Runs the built `pannier` command to its end. */
export async function runPannier(
  args: string[],
  options?: ProcessOptions,
): Promise<{ code: number | null; stdout: string; stderr: string }> {
  const { exited, output } = spawnPannier(args, options);
  return { code: await exited, ...output };
}

export interface ServiceProcess extends Client {
  /** The process that serves at present. */
  readonly process: PannierProcess;
  stop(signal?: NodeJS.Signals): Promise<void>;
  /** Stops it if it runs, starts it on the same port, and waits until it is ready. */
  restart(signal?: NodeJS.Signals): Promise<void>;
}

/** Runs `pannier serve NAME` on a free port, or on PANNIER_PORT, and waits until it is ready. */
export async function spawnService(
  name: 'gateway' | 'product' | 'cart',
  env: Environment,
  args: string[] = [],
): Promise<ServiceProcess> {
  const port = env.PANNIER_PORT ?? String(await freePort());
  const url = `http://127.0.0.1:${port}`;
  const launch = (): Promise<PannierProcess> =>
    untilReady(
      spawnPannier(['serve', name, ...args], { env: { ...env, PANNIER_PORT: port } }),
      url,
    );

  let running = await launch();
  return {
    ...createClient(url),
    get process() {
      return running;
    },
    stop: (signal) => running.stop(signal),
    async restart(signal) {
      await running.stop(signal);
      running = await launch();
    },
  };
}

async function untilReady(service: PannierProcess, url: string): Promise<PannierProcess> {
  const ended = (): boolean => service.child.exitCode !== null;
  try {
    await eventually(
      async () => {
        if (!ended() && !(await fetch(`${url}/health/ready`)).ok)
          throw new Error('It is not ready.');
      },
      { timeoutMs: 90_000, intervalMs: 50 },
    );
    if (ended()) throw new Error('It exited.');
    return service;
  } catch (cause) {
    await service.stop('SIGKILL');
    throw new Error(`The service did not start: ${service.output.stderr}${service.output.stdout}`, {
      cause,
    });
  }
}
