import { eventually, hasRedis, startRedis } from '@pannier/testing';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { RedisValueCache } from '../redis.js';
import { recordingLoader } from '../testing/recording-loader.js';
import { createGate } from '../testing/time.js';

describe.skipIf(!hasRedis)('RedisValueCache', () => {
  let server, client;

  beforeAll(async () => {
    server = await startRedis();
    client = new Redis(server.url, { retryStrategy: () => 20 }).on('error', () => {});
  });
  beforeEach(() => client.flushall());
  afterAll(async () => {
    client.disconnect();
    await server.stop();
  });

  const createCache = (options) => new RedisValueCache(client, { prefix: 'test:', ...options });
  const request = (valueCache, backend, options) =>
    recordingLoader(
      { valueCache, completeValueAfterCacheSet: true, valueCacheTimeoutMs: 20_000, ...options },
      backend,
    );

  test('a batch costs one round trip to read and one to write', async () => {
    const keys = Array.from({ length: 200 }, (_, key) => key);
    const sent = vi.spyOn(client, 'sendCommand');
    const values = await request(createCache()).loader.loadAll(keys);
    const second = request(createCache());

    expect(await second.loader.loadAll(keys)).toEqual(values);
    expect(second.batches).toEqual([]);
    expect(sent.mock.calls.map(([{ name }]) => name)).toEqual(['mget', 'eval', 'mget']);
    sent.mockRestore();
  });

  test('it keeps keys of different types apart, and sets their lifetime', async () => {
    const cache = createCache({ ttlMs: 90_000 });
    const keys = [1, '1', '#1', 1n, '#version'];
    await cache.setValues(keys.map((key, index) => [key, { index }]));

    expect((await cache.getValues(keys)).map(({ index }) => index)).toEqual([0, 1, 2, 3, 4]);
    expect(await client.pttl('test:1')).toBeGreaterThan(60_000);
    await expect(cache.get({ id: 1 })).rejects.toThrow('give the loader a cacheKeyFn');
  });

  test('with coalesce, loaders share a call unless another process has cleared a key', async () => {
    const cache = createCache({ coalesce: true });
    const gate = createGate();
    const backend = vi.fn(() => gate.opened);
    const loads = Array.from({ length: 50 }, () => request(cache, backend).loader.load(1));
    await eventually(() => expect(backend).toHaveBeenCalled());
    await createCache().delete(1);

    expect(await request(cache, () => ['new']).loader.load(1)).toBe('new');
    gate.open(['old']);
    expect(new Set(await Promise.all(loads))).toEqual(new Set(['old']));
    expect(backend).toHaveBeenCalledOnce();
    expect(await cache.get(1)).toBe('new');
  });

  test('a text that cannot be read is a miss', async () => {
    await client.set('test:a', '{');
    expect(await request(createCache()).loader.load('a')).toBe('<a>');
  });

  test('clear touches only its own prefix, even one that looks like a pattern', async () => {
    const [own, other] = [createCache({ prefix: 't*:' }), createCache()];
    await own.setValues(Array.from({ length: 2500 }, (_, key) => [`k${key}`, key]));
    await other.set('k1', 'kept');
    await own.clear();

    expect(await client.keys('*:k*')).toEqual(['test:k1']);
  });

  test.each(['invalidate', 'invalidateAll'])(
    'after %s in another process, an earlier load writes nothing back',
    async (method) => {
      const gate = createGate();
      const early = request(createCache(), () => gate.opened);
      const loads = early.loader.loadAll([1, 2]);
      await eventually(() => expect(early.batches).toHaveLength(1));
      await request(createCache()).loader[method](1);
      gate.open(['old', 'other']);
      await loads;

      const other = method === 'invalidate' ? 'other' : undefined;
      expect(await createCache().getValues([1, 2])).toEqual([undefined, other]);
    },
  );

  test('loads go on while Redis is stopped, and are cached again once it is back', async () => {
    const cache = createCache();
    const onValueCacheError = vi.fn();
    await server.stop();
    await eventually(() => expect(client.status).toBe('reconnecting'), { intervalMs: 1 });
    const during = request(cache, undefined, { onValueCacheError, valueCacheTimeoutMs: 100 });
    expect(await during.loader.load(1)).toBe('<1>');
    expect(onValueCacheError).toHaveBeenCalledWith(expect.any(Error), 'get');

    await server.restart();
    await eventually(() => expect(client.status).toBe('ready'));
    await request(cache).loader.load(1);
    expect(await cache.get(1)).toBe('<1>');
  });
});
