import { describe } from './options/mistakes.js';

/** A value or the reason why there is none. `isSuccess()` and `isFailure()` tell which. */
export type Try<V> = Success<V> | Failure<V>;

abstract class Attempt<V> {
  /** A success may hold anything, `null` and an `Error` included. */
  static succeeded<V>(this: void, value: V): Try<V> {
    return new Success(value);
  }

  static failed<V = never>(this: void, error: unknown): Try<V> {
    return new Failure(error);
  }

  /** A failure whose reason does not matter. It is made once, so it costs no stack trace. */
  static alwaysFailed<V = never>(this: void): Try<V> {
    return (alwaysFailed ??= new Failure(new Error('This Try always fails.')));
  }

  static tryCall<V>(this: void, call: () => V): Try<V> {
    try {
      return new Success(call());
    } catch (error) {
      return new Failure(error);
    }
  }

  /** Never rejects. */
  static tryPromise<V>(this: void, promise: PromiseLike<V>): Promise<Try<V>> {
    return Promise.resolve(promise).then(Try.succeeded, Try.failed<V>);
  }

  /** The value. On a failure it throws an error whose `cause` is the failure. */
  abstract get(): V;

  /** The failure. On a success it throws. */
  abstract getError(): unknown;

  isSuccess(): this is Success<V> {
    return this instanceof Success;
  }

  isFailure(): this is Failure<V> {
    return this instanceof Failure;
  }

  /** Changes a success's value. What `change` throws becomes a failure. */
  map<U>(change: (value: V) => U): Try<U> {
    return this.flatMap((value) => Try.succeeded(change(value)));
  }

  flatMap<U>(next: (value: V) => Try<U>): Try<U> {
    if (this.isFailure()) return Try.failed(this.error);
    return Try.tryCall(() => next(this.get())).orElseGet(Try.failed<U>);
  }

  /** Turns a failure into a success. What `rescue` throws becomes a new failure. */
  recover<U>(rescue: (error: unknown) => U): Try<V | U> {
    return Try.tryCall(() => this.orElseGet(rescue));
  }

  orElse<U>(fallback: U): V | U {
    return this.isSuccess() ? this.value : fallback;
  }

  orElseGet<U>(fallback: (error: unknown) => U): V | U {
    return this.isSuccess() ? this.value : fallback(this.getError());
  }

  forEach(visit: (value: V) => void): void {
    if (this.isSuccess()) visit(this.value);
  }

  toOptional(): V | undefined {
    return this.orElse(undefined);
  }

  /** Throws the failure itself. On a success it does nothing. */
  rethrow(): void {
    if (this.isFailure()) throw this.error;
  }

  toString(): string {
    return this.isSuccess()
      ? `Try.succeeded(${describe(this.value)})`
      : `Try.failed(${describe(this.getError())})`;
  }
}

export class Success<V> extends Attempt<V> {
  constructor(readonly value: V) {
    super();
  }

  get(): V {
    return this.value;
  }

  getError(): never {
    throw new TypeError('This Try succeeded, so it has no error.');
  }
}

export class Failure<V = never> extends Attempt<V> {
  constructor(readonly error: unknown) {
    super();
  }

  get(): never {
    throw new Error(`This Try failed, so it has no value: ${describe(this.error)}`, {
      cause: this.error,
    });
  }

  getError(): unknown {
    return this.error;
  }
}

export const Try = Attempt;

let alwaysFailed: Failure | undefined;
