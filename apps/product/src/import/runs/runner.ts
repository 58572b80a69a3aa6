import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createMutex } from '@pannier/graphql-server';
import { nodeArguments } from '@pannier/graphql-server/node-arguments';
import type { FastifyInstance } from 'fastify';
import type { Catalog } from '../../catalog/tables.js';
import { NO_RESULT, type Result } from './result.js';
import { endRun, INTERRUPTED, type Progress, recordProgress, type Run } from './store.js';

const HEARTBEAT_MS = 500;

const CRASHED: Result = {
  ...NO_RESULT,
  failure: 'The run failed on the server, and nothing was changed. The log says why.',
};

/** What a worker is sent. */
export interface Task {
  readonly run: Run;
  readonly databaseUrl: string;
  /** An empty one, for its copy of the file. */
  readonly folder: string;
}

/** What it sends back. */
export type News = Progress | 'ending' | { readonly error: string };

/** Sees a run that has begun to its end, in the background. */
export type ImportRunner = (catalog: Catalog, run: Run) => void;

/**
 * An import computes for seconds on end and takes hundreds of megabytes. So each has a process of
 * its own, which stalls no request and gives its memory back, and a replica has one at a time.
 */
export function createImportRunner(app: FastifyInstance, databaseUrl: string): ImportRunner {
  const withLock = createMutex();
  const running = new Set<Promise<void>>();
  app.addHook('onClose', async () => void (await Promise.all(running)));

  async function supervise(catalog: Catalog, run: Run): Promise<void> {
    const stop = new AbortController();
    const forget = app.service.shutdown.onCancel(() => stop.abort());
    let progress: Progress = { step: 'WAITING', progress: 0 };
    let isEnding = false;
    let failure: Result = INTERRUPTED;

    async function beat(): Promise<void> {
      while (await sleep(HEARTBEAT_MS, true, { signal: stop.signal }).catch(() => false)) {
        // If the database stays away, the run counts as abandoned.
        const goesOn = await recordProgress(catalog, run, progress).catch(() => true);
        if (!goesOn && !isEnding) stop.abort();
      }
    }
    function fail(err: unknown): void {
      app.log.error({ err, shop: run.shopId }, 'an import failed');
      failure = CRASHED;
    }
    function hear(news: News): void {
      if (news === 'ending') isEnding = true;
      else if ('error' in news) fail(news.error);
      else progress = news;
    }

    const beating = beat();
    await withLock('', () => runWorker(run, databaseUrl, stop.signal, hear)).catch(fail);
    forget();
    stop.abort();
    await beating;
    // A worker that got to its end has stored its result, and then this changes nothing.
    await endRun(catalog, run, 'FAILED', failure);
  }

  return ({ database, shopId }, run) => {
    const supervising = supervise({ database, shopId }, run)
      .catch((err: unknown) => app.log.warn({ err }, 'could not record the end of an import'))
      .finally(() => running.delete(supervising));
    running.add(supervising);
  };
}

async function runWorker(
  run: Run,
  databaseUrl: string,
  signal: AbortSignal,
  onNews: (news: News) => void,
): Promise<void> {
  if (signal.aborted) return;
  const folder = await mkdtemp(join(tmpdir(), 'pannier-upload-'));
  try {
    if (signal.aborted) return;
    const worker = spawn(process.execPath, nodeArguments(new URL('worker.js', import.meta.url)), {
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    signal.addEventListener('abort', () => worker.kill('SIGKILL'));
    worker.on('message', onNews);
    // If it cannot be sent, the worker has ended, which is reported below.
    worker.send({ run, databaseUrl, folder } satisfies Task, () => {});
    const [code, cause] = (await once(worker, 'close')) as [number | null, string | null];
    // Ctrl-C and some supervisors signal the worker along with the service.
    if (code === 0 || signal.aborted || cause === 'SIGINT' || cause === 'SIGTERM') return;
    throw new Error(`Its process ended (${cause ?? `exit code ${code}`}).`);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
