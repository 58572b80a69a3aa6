import { about } from '../options/mistakes.js';
import { aBoolean, aDelay, aFunction, optional, someTimers } from '../options/rules.js';
import { systemTimers, type Timers } from '../time.js';
import { DispatchPredicate, type DispatchTest } from './dispatch-predicate.js';
import {
  type AnyDataLoader,
  DataLoaderRegistry,
  readRegistration,
  type RegistryOptions,
  sum,
} from './registry.js';

export interface ScheduledRegistryOptions extends RegistryOptions {
  /** For the loaders that have none of their own. Default: always. */
  predicate?: DispatchTest;
  /** How long to wait before asking a predicate again. Default: 10. */
  scheduleMs?: number;
  /** Keeps asking after a dispatch too, until `close`, so that chained loads finish. */
  tickerMode?: boolean;
  timers?: Timers;
}

/** A registry that dispatches a loader only when a predicate agrees, and else asks again later. */
export class ScheduledDataLoaderRegistry extends DataLoaderRegistry {
  readonly scheduleMs: number;
  readonly tickerMode: boolean;

  private readonly _options: ScheduledRegistryOptions;
  private readonly _predicate: DispatchTest;
  private readonly _timers: Timers;
  private readonly _predicates = new Map<string, DispatchTest>();
  /** By loader, so that one which is registered twice has one timer all the same. */
  private readonly _scheduled = new Map<AnyDataLoader, unknown>();
  private _hasStarted = false;
  private _isClosed = false;

  constructor(options: ScheduledRegistryOptions = {}) {
    super(options);
    const { predicate, scheduleMs, tickerMode, timers } = options;
    this.scheduleMs = optional({}, 'scheduleMs', scheduleMs, aDelay) ?? 10;
    this.tickerMode = optional({}, 'tickerMode', tickerMode, aBoolean) ?? false;
    this._options = options;
    this._predicate = optional({}, 'predicate', predicate, aFunction) ?? DispatchPredicate.always;
    this._timers = optional({}, 'timers', timers, someTimers) ?? systemTimers;
  }

  /** The loader's own predicate comes last, whether or not a key comes first. */
  override register(
    keyOrLoader: string | AnyDataLoader,
    loaderOrPredicate?: AnyDataLoader | DispatchTest,
    predicateOfKey?: DispatchTest,
  ): this {
    const [key, loader] = readRegistration(keyOrLoader, loaderOrPredicate);
    const predicate = loader === keyOrLoader ? (loaderOrPredicate as DispatchTest) : predicateOfKey;
    optional({ name: key }, 'predicate', predicate, aFunction);
    const wasScheduled = this._scheduled.has(loader);
    super.register(key, loader);
    if (predicate) this._predicates.set(key, predicate);
    if (wasScheduled || (this.tickerMode && this._hasStarted)) this._askLater(key, loader);
    return this;
  }

  override unregister(key: string): this {
    const loader = this.getDataLoader(key);
    super.unregister(key);
    this._predicates.delete(key);
    if (!loader || !this._stopAsking(loader)) return this;

    const [otherKey] = this.entries().find(([, each]) => each === loader) ?? [];
    if (otherKey !== undefined) this._askLater(otherKey, loader);
    return this;
  }

  override combine(other: DataLoaderRegistry): ScheduledDataLoaderRegistry {
    const combined = new ScheduledDataLoaderRegistry(this._options);
    for (const registry of [this, other]) {
      const predicates =
        registry instanceof ScheduledDataLoaderRegistry ? registry._predicates : undefined;
      for (const [key, loader] of registry.entries()) {
        combined.register(key, loader, predicates?.get(key));
      }
    }
    return combined;
  }

  /** The predicate for the loaders that have none of their own. */
  getDispatchPredicate(): DispatchTest {
    return this._predicate;
  }

  /** The loaders that have a predicate of their own, with it. */
  getDataLoaderPredicates(): Map<AnyDataLoader, DispatchTest> {
    return new Map(
      [...this._predicates].map(([key, test]) => [this.getDataLoader(key) as AnyDataLoader, test]),
    );
  }

  /** Asks each loader's predicate, and gives the number of keys that were dispatched at once. */
  override dispatchAllWithCount(): number {
    this._hasStarted = true;
    return sum(this.entries().map(([key, loader]) => this._ask(key, loader)));
  }

  /** Dispatches without asking any predicate. */
  dispatchAllImmediately(): void {
    this.dispatchAllWithCountImmediately();
  }

  dispatchAllWithCountImmediately(): number {
    return super.dispatchAllWithCount();
  }

  /** Starts the asking, `scheduleMs` from now, without dispatching anything first. */
  rescheduleNow(): void {
    this._hasStarted = true;
    for (const [key, loader] of this.entries()) this._askLater(key, loader);
  }

  /** Stops all timers for good. The loaders stay open, and can still be dispatched. */
  close(): void {
    this._isClosed = true;
    for (const loader of this._scheduled.keys()) this._stopAsking(loader);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  private _ask(key: string, loader: AnyDataLoader): number {
    const isDue = (this._predicates.get(key) ?? this._predicate)(key, loader);
    if (!isDue || this.tickerMode) this._askLater(key, loader);
    else this._stopAsking(loader);
    return isDue ? loader.dispatchWithCounts().keysCount : 0;
  }

  private _askLater(key: string, loader: AnyDataLoader): void {
    if (this._isClosed || this._scheduled.has(loader) || this.getDataLoader(key) !== loader) return;
    const askAgain = (): void => {
      this._scheduled.delete(loader);
      try {
        this._ask(key, loader);
      } catch (error) {
        // Nobody could catch it here, and the loads must not hang.
        console.error(about(loader, 'Its predicate threw an error, so it is dispatched.'), error);
        if (this.tickerMode) this._askLater(key, loader);
        void loader.dispatch();
      }
    };
    this._scheduled.set(loader, this._timers.setTimeout(askAgain, this.scheduleMs));
  }

  /** Tells whether it was asking. */
  private _stopAsking(loader: AnyDataLoader): boolean {
    if (this._scheduled.has(loader)) this._timers.clearTimeout(this._scheduled.get(loader));
    return this._scheduled.delete(loader);
  }
}
