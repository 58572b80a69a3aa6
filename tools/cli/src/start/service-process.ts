import { type ChildProcess, spawn } from 'node:child_process';

import type { Environment } from '@pannier/graphql-server';
import { nodeArguments } from '@pannier/graphql-server/node-arguments';

import { type ChildReport, childMark, allowListening } from '../processes/parent.js';
import type { ServiceName } from '../services/services.js';

const firstDelayMs = 250;
const longestDelayMs = 30_000;
const stopLimitMs = 30_000;

/** With `on-failure`, a service that was asked to stop from outside stays stopped. */
export type RestartPolicy = 'always' | 'on-failure';

/** `pannier serve NAME` as a child process, which comes back if it dies after it was ready. */
export class ServiceProcess {
  readonly #name: ServiceName;
  readonly #environment: Environment;
  readonly #policy: RestartPolicy;
  #child: ChildProcess | undefined;
  #ended: Promise<unknown> = Promise.resolve();
  #nextTry: NodeJS.Timeout | undefined;
  #delayMs = firstDelayMs;
  #isStopped = false;

  constructor(name: ServiceName, environment: Environment, policy: RestartPolicy) {
    this.#name = name;
    this.#environment = environment;
    this.#policy = policy;
  }

  /**
   * It loads at once, and listens once `after` has resolved. Resolves then, and rejects with its
   * reason if it ends before that.
   */
  async start(after?: Promise<unknown>): Promise<void> {
    const { child, ready, ended } = launch(this.#name, this.#environment);
    this.#child = child;
    this.#ended = ended;
    const listening = Promise.resolve(after).then(() => {
      allowListening(child);
      return ready;
    });
    const reason = await Promise.race([listening, ended]);
    if (this.#child !== child) return;
    if (reason !== undefined) throw new Error(reason);

    const readyAt = Date.now();
    void ended.then((reason) => {
      if (Date.now() - readyAt > longestDelayMs) this.#delayMs = firstDelayMs;
      const staysStopped = this.#policy === 'on-failure' && child.exitCode === 0;
      if (this.#child === child && !staysStopped) this.#startAgain(reason);
    });
  }

  async restart(): Promise<void> {
    await this.#end();
    if (!this.#isStopped) await this.start();
  }

  /** It serves until `after` has resolved, but is no longer started again. */
  async stop(after: Promise<void>): Promise<void> {
    this.#isStopped = true;
    clearTimeout(this.#nextTry);
    await after;
    await this.#end();
  }

  signal(signal: NodeJS.Signals): void {
    this.#child?.kill(signal);
  }

  /** Lets it finish its requests. */
  async #end(): Promise<void> {
    clearTimeout(this.#nextTry);
    const child = this.#child;
    this.#child = undefined;
    child?.kill('SIGTERM');
    const limitMs = stopLimitMs + Number(this.#environment.PANNIER_SHUTDOWN_DELAY_MS ?? 0);
    const lastResort = setTimeout(() => child?.kill('SIGKILL'), limitMs);
    await this.#ended;
    clearTimeout(lastResort);
  }

  /** It never gives up: the other services still serve, and the cause may pass. */
  #startAgain(reason: string): void {
    if (this.#isStopped) return;
    console.error(`${reason} Starting it again in ${this.#delayMs / 1000} s.`);
    this.#nextTry = setTimeout(() => {
      this.start().catch((error: Error) => this.#startAgain(error.message));
    }, this.#delayMs);
    this.#delayMs = Math.min(this.#delayMs * 2, longestDelayMs);
  }
}

function launch(
  name: ServiceName,
  env: Environment,
): { child: ChildProcess; ready: Promise<void>; ended: Promise<string> } {
  const command = [...nodeArguments(new URL('../main.js', import.meta.url)), 'serve', name];
  const child = spawn(process.execPath, command, {
    env: { ...env, [childMark]: '1' },
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });

  let failure: string | undefined;
  const ready = new Promise<void>((resolve) => {
    child.on('message', (report: ChildReport) => {
      if (report === 'ready') resolve();
      else failure = report.failure;
    });
  });
  child.on('error', (error) => (failure = `The ${name} service cannot run: ${error.message}.`));
  const ended = new Promise<string>((resolve) => {
    child.once('close', (code, signal) => {
      resolve(failure ?? `The ${name} service ended (${signal ?? `exit code ${code}`}).`);
    });
  });
  return { child, ready, ended };
}
