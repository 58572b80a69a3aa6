import { refuse } from '@pannier/graphql-server';
import { MAX_BACKLOG, type Snapshot } from './store.js';

interface SubscriberOptions<Subject> {
  /** The last version that it does not get. */
  version: number;
  wants: (snapshot: Subject) => boolean;
  onEnd: () => void;
}

/**
 * The versions of one subject for one reader: each once and in order, or else an error. It is no
 * generator, because a generator cannot be ended while it waits.
 */
export class Subscriber<Subject extends Snapshot> implements AsyncIterableIterator<Subject> {
  readonly #options: SubscriberOptions<Subject>;
  #version: number;
  #backlog: Subject[] = [];
  #ended = false;
  #failure: Error | undefined;
  #wake: (() => void) | undefined;

  constructor(options: SubscriberOptions<Subject>) {
    this.#options = options;
    this.#version = options.version;
  }

  /** The latest version that it was offered. */
  get version(): number {
    return this.#version;
  }

  offer(snapshot: Subject): void {
    if (this.#ended || snapshot.version <= this.#version) return;
    if (snapshot.version !== ++this.#version) {
      return this.end(
        refuse('SERVICE_UNAVAILABLE', 'Some events were lost in an outage. Subscribe again.'),
      );
    }
    if (!this.#options.wants(snapshot)) return;
    if (this.#backlog.length === MAX_BACKLOG) {
      this.#backlog = [];
      return this.end(
        refuse('RATE_LIMITED', `The subscriber fell more than ${MAX_BACKLOG} events behind.`),
      );
    }
    this.#backlog.push(snapshot);
    this.#wake?.();
  }

  /** The reader gets the backlog first, and then the failure. */
  end(failure?: Error): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#failure = failure;
    this.#options.onEnd();
    this.#wake?.();
  }

  async next(): Promise<IteratorResult<Subject, undefined>> {
    if (this.#backlog.length === 0 && !this.#ended) {
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    const value = this.#backlog.shift();
    if (value) return { done: false, value };
    if (this.#failure) throw this.#failure;
    return { done: true, value: undefined };
  }

  return(): Promise<IteratorResult<Subject, undefined>> {
    this.#backlog = [];
    this.end();
    return Promise.resolve({ done: true, value: undefined });
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
