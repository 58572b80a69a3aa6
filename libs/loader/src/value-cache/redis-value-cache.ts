import { inspect } from '../options/mistakes.js';
import {
  aBoolean,
  aFunction,
  aLifetime,
  anObjectWith,
  optional,
  required,
  type Rule,
} from '../options/rules.js';
import { Try } from '../try.js';
import { LOG_REMOVAL, REMOVE_SOME, WRITE } from './redis-scripts.js';
import type { Entry, Lease, ValueCache } from './value-cache.js';

/** The part of an `ioredis` client that the cache uses. */
export interface RedisClient {
  readonly status: string;
  mget(keys: string[]): Promise<(string | null)[]>;
  eval(script: string, keyCount: number, keysAndArguments: string[]): Promise<unknown>;
}

export interface RedisValueCacheOptions<V> {
  /** Begins every key, as in `products:`. No other cache's prefix may begin with it. */
  prefix: string;
  /** How long a value lasts after it was set. Default: a minute. */
  ttlMs?: number;
  /** Lets this process's loaders that miss one key at once make one call. Default: false. */
  coalesce?: boolean;
  /** Default: `JSON.stringify`. */
  serialize?: (value: V) => string;
  /** Default: `JSON.parse`. A text on which it throws is a miss. */
  deserialize?: (text: string) => V;
}

const DISCONNECTED = new Set(['reconnecting', 'close', 'end']);
const aClient = anObjectWith('mget', 'eval');
const aPrefix: Rule = {
  expected: 'a string that is not empty',
  accepts: (value) => typeof value === 'string' && value !== '',
};

/** A cache that processes share. A batch costs one round trip to read and one to write. */
export class RedisValueCache<K = unknown, V = unknown> implements ValueCache<K, V> {
  readonly coalesce: boolean;
  readonly #client: RedisClient;
  readonly #prefix: string;
  readonly #ttlMs: number;
  readonly #serialize: (value: V) => string;
  readonly #deserialize: (text: string) => V;

  /** The client stays the caller's, to configure and to close. */
  constructor(client: RedisClient, options: RedisValueCacheOptions<V>) {
    const { prefix, ttlMs, coalesce, serialize, deserialize } = { ...options };
    this.coalesce = optional({}, 'coalesce', coalesce, aBoolean) ?? false;
    this.#client = required({}, 'The Redis client', client, aClient);
    this.#prefix = required({}, 'prefix', prefix, aPrefix);
    this.#ttlMs = optional({}, 'ttlMs', ttlMs, aLifetime) ?? 60_000;
    this.#serialize = optional({}, 'serialize', serialize, aFunction) ?? JSON.stringify;
    this.#deserialize = optional({}, 'deserialize', deserialize, aFunction) ?? JSON.parse;
  }

  async get(key: K): Promise<V | undefined> {
    return (await this.getValues([key]))[0];
  }

  async getValues(keys: readonly K[]): Promise<readonly (V | undefined)[]> {
    return (await this.lease(keys)).values;
  }

  async lease(keys: readonly K[]): Promise<Lease<K, V>> {
    const names = [this.#versionKey, ...keys.map((key) => this.#nameOf(key))];
    const [version, ...texts] = await this.#connected().mget(names);
    return {
      values: texts.map((text) => this.#parse(text)),
      version,
      setValues: (entries) => this.#write(entries, version ?? '0'),
    };
  }

  set(key: K, value: V): Promise<void> {
    return this.setValues([[key, value]]);
  }

  setValues(entries: readonly Entry<K, V>[]): Promise<void> {
    return this.#write(entries, '');
  }

  async delete(key: K): Promise<void> {
    await this.#run(LOG_REMOVAL, [this.#nameOf(key)]);
  }

  /** Removes the values under this cache's prefix, and nothing else. */
  async clear(): Promise<void> {
    await this.#run(LOG_REMOVAL, []);
    let cursor = '0';
    do cursor = (await this.#run(REMOVE_SOME, [this.#prefix], [cursor])) as string;
    while (cursor !== '0');
  }

  get #versionKey(): string {
    return `${this.#prefix}#version`;
  }

  /** A string stands for itself, and `#` marks the rest, so that `1` and `'1'` stay apart. */
  #nameOf(key: K): string {
    if (typeof key === 'string') return this.#prefix + (key.startsWith('#') ? `#${key}` : key);
    if (typeof key === 'bigint') return `${this.#prefix}#${key}n`;
    if (typeof key === 'number' || typeof key === 'boolean') return `${this.#prefix}#${key}`;
    throw new TypeError(
      `A key in Redis must be a string or a number, so give the loader a cacheKeyFn: ${inspect(key)}`,
    );
  }

  #parse(text: string | null): V | undefined {
    return text === null ? undefined : Try.tryCall(() => this.#deserialize(text)).toOptional();
  }

  async #write(entries: readonly Entry<K, V>[], version: string): Promise<void> {
    const lifetime = this.#ttlMs === Infinity ? '' : String(Math.ceil(this.#ttlMs));
    const names = entries.map(([key]) => this.#nameOf(key));
    const texts = entries.map(([, value]) => this.#serialize(value));
    await this.#run(WRITE, names, [version, lifetime, ...texts]);
  }

  #run(script: string, names: string[], parameters: string[] = []): Promise<unknown> {
    const keys = [this.#versionKey, `${this.#prefix}#removed`, ...names];
    return this.#connected().eval(script, keys.length, [...keys, ...parameters]);
  }

  /** A client that has lost Redis would queue the command, and each batch would wait in vain. */
  #connected(): RedisClient {
    const { status } = this.#client;
    if (!DISCONNECTED.has(status)) return this.#client;
    throw new Error(`Redis is not connected: its client's status is "${status}".`);
  }
}
