import type { BatchObservation, LoadEvent } from '../instrumentation/instrumentation.js';
import { begin, complete, within } from '../instrumentation/observe.js';
import { about } from '../options/mistakes.js';
import type { BatchScheduler } from '../options/options.js';
import type { Settings } from '../options/settings.js';
import { isThenable } from '../promises.js';
import type { Source } from '../sources/source.js';
import { Try } from '../try.js';
import { Batch } from './batch.js';
import { Environment } from './environment.js';
import { isFailure } from './outcome.js';
import type { Selection } from './selection.js';
import { TimeoutError } from './timeout-error.js';

/** One call of the batch function: scheduled, timed, counted and observed. */
export class Call<K> extends Batch<K> {
  readonly keys: readonly K[];
  readonly keyContexts: readonly unknown[] | undefined;
  readonly selection: Selection | undefined;
  readonly loads: readonly LoadEvent[] | undefined;
  readonly settings: Settings<K>;

  readonly #batch: Batch<K>;
  readonly #source: Source<K>;
  #onEnd: (() => void) | undefined;
  #env: Environment<K> | undefined;
  #observations: BatchObservation[] | undefined;
  #timer: unknown;
  #stage: 'waiting' | 'called' | 'streaming' = 'waiting';

  constructor(batch: Batch<K>, source: Source<K>, settings: Settings<K>, onEnd?: () => void) {
    super();
    this.keys = batch.keys;
    this.keyContexts = batch.keyContexts;
    this.selection = batch.selection;
    this.loads = batch.loads;
    this.settings = settings;
    this.#batch = batch;
    this.#source = source;
    this.#onEnd = onEnd;
    batch.successor = this;
  }

  start(partition?: unknown): void {
    if (this.#batch.isOver) return this.#onEnd?.();
    const { context, scheduler } = this.settings;
    try {
      const value = typeof context === 'function' ? (context as () => unknown)() : context;
      const env = (this.#env = new Environment(this, value, partition));
      if (scheduler) this.#schedule(scheduler, env);
      else this.#call(env);
    } catch (error) {
      this.fail(error);
    }
  }

  override abandon(reason: unknown): void {
    if (this.isOver) return;
    super.abandon(reason);
    this.#env?.abort(reason);
  }

  protected onAnswer(index: number, outcome: unknown): void {
    this.#stage = 'streaming';
    if (isFailure(outcome)) this.settings.statistics?.count('loadErrorCount', 1);
    this.#batch.answer(index, outcome);
  }

  protected onFinish(outcomes: ArrayLike<unknown>): void {
    const { statistics } = this.settings;
    if (statistics && this.#stage !== 'streaming') {
      statistics.count('loadErrorCount', Array.from(outcomes).filter(isFailure).length);
    }
    if (this.#observations) complete(this.#observations, Try.succeeded(outcomes));
    this.#batch.finish(outcomes);
    this.#end();
  }

  protected onFail(error: unknown): void {
    if (this.#stage !== 'waiting') this.settings.statistics?.count('batchLoadExceptionCount', 1);
    if (this.#observations) complete(this.#observations, Try.failed(error));
    this.#batch.fail(error);
    this.#end();
  }

  #schedule(scheduler: BatchScheduler<K>, env: Environment<K>): void {
    const onEnd = this.#onEnd;
    const ended = new Promise<void>((resolve) => {
      const endBoth = (): void => {
        resolve();
        onEnd?.();
      };
      this.#onEnd = endBoth;
    });
    const call = (): Promise<void> => {
      if (this.#stage === 'waiting' && !this.isOver) this.#call(env);
      return ended;
    };
    const scheduled = scheduler(call, this.keys.slice(), env);
    if (isThenable(scheduled)) scheduled.then(undefined, (error) => this.abandon(error));
  }

  #call(env: Environment<K>): void {
    const { owner, statistics, instrumentations, timeoutMs, timers } = this.settings;
    this.#stage = 'called';
    statistics?.count('batchInvokeCount', 1);
    statistics?.count('batchLoadCount', this.keys.length);
    if (timeoutMs !== Infinity) this.#timer = timers.setTimeout(() => this.#timeOut(), timeoutMs);
    if (instrumentations.length === 0) return this.#fetch(env);

    const event = { loader: owner, keys: this.keys, env, loads: this.loads ?? [] };
    this.#observations = begin(instrumentations, (each) => each.beginBatchLoader?.(event));
    within(this.#observations, () => this.#fetch(env));
  }

  #fetch(env: Environment<K>): void {
    try {
      this.#source.fetch(this, env);
    } catch (error) {
      this.fail(error);
    }
  }

  #timeOut(): void {
    const { owner, timeoutMs } = this.settings;
    const message = about(owner, `The batch function did not finish within ${timeoutMs} ms.`);
    this.abandon(new TimeoutError(message));
  }

  #end(): void {
    if (this.#timer !== undefined) this.settings.timers.clearTimeout(this.#timer);
    this.#onEnd?.();
  }
}
