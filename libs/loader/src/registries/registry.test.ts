import { reactive } from '@vue/reactivity';
import { expect, test, vi } from 'vitest';
import { DataLoaderRegistry, defineLoaders, SimpleStatisticsCollector } from '../index.js';
import { recordingLoader } from '../testing/recording-loader.js';

const manual = (options) => recordingLoader({ dispatch: 'manual', ...options }).loader;

test('it keeps loaders by key', () => {
  const [a, b, c] = [manual(), manual(), manual()];
  const registry = new DataLoaderRegistry().register('a', a);

  expect(registry.registerAndGet('b', b)).toBe(b);
  expect(registry.computeIfAbsent('b', () => c)).toBe(b);
  expect(registry.computeIfAbsent('c', () => c)).toBe(c);
  expect(registry.unregister('b').getKeys()).toEqual(['a', 'c']);
  expect(registry.getDataLoaders().map(({ name }) => name)).toEqual(['a', 'c']);
  expect(registry.getDataLoader('b')).toBeUndefined();
  expect(() => registry.register('d', {})).toThrow('Loader "d": What is registered must be');
});

test('combine makes a new registry, in which the other wins', () => {
  const winner = manual();
  const one = new DataLoaderRegistry().register('a', manual());
  const combined = one.combine(
    new DataLoaderRegistry().register('a', winner).register('b', manual()),
  );
  expect(combined.getDataLoader('a')).toBe(winner);
  expect([combined.getKeys(), one.getKeys()]).toEqual([['a', 'b'], ['a']]);
});

test('it dispatches and counts all its loaders', async () => {
  const shared = new SimpleStatisticsCollector();
  const registry = new DataLoaderRegistry();
  const loads = [shared, shared, new SimpleStatisticsCollector()].map((statisticsCollector, at) =>
    registry.registerAndGet(`loader ${at}`, manual({ statisticsCollector })).loadAll([1, 2]),
  );

  expect(registry.dispatchDepth()).toBe(6);
  expect(registry.dispatchAllWithCount()).toBe(6);
  expect((await Promise.all(loads)).flat()).toHaveLength(6);
  expect(registry.getStatistics()).toMatchObject({ loadCount: 6, batchInvokeCount: 3 });
});

test("its instrumentation runs ahead of a loader's own, until the loader leaves", () => {
  const heard = [];
  const listen = (name) => ({ beginLoad: ({ key }) => void heard.push(`${name} ${key}`) });
  const registry = new DataLoaderRegistry({ instrumentation: listen('registry') });
  const loader = registry.registerAndGet('a', manual({ instrumentation: listen('own') }));

  void loader.load(1);
  registry.unregister('a');
  void loader.load(2);
  expect(heard).toEqual(['registry 1', 'own 1', 'own 2']);
});

test('declared loaders are made on first use, once for each request', () => {
  const users = vi.fn(() => manual());
  const posts = vi.fn(() => manual());
  const createLoaders = defineLoaders({ users, posts });
  const registry = new DataLoaderRegistry();
  const loaders = createLoaders('first', registry);

  expect(loaders.users).toBe(loaders.users);
  expect(createLoaders('second').users).not.toBe(loaders.users);
  expect(users.mock.calls).toEqual([['first'], ['second']]);
  expect(posts).not.toHaveBeenCalled();
  expect(registry.getKeys()).toEqual(['users']);
});

test('a loader with a name needs no key', () => {
  const instrumentation = {};
  const registry = new DataLoaderRegistry({ instrumentation }).register(manual({ name: 'a' }));
  const b = registry.registerAndGet(manual({ name: 'b' }));

  expect([registry.getKeys(), registry.getDataLoader('b')]).toEqual([['a', 'b'], b]);
  expect(registry.getInstrumentation()).toBe(instrumentation);
  expect(b.getInstrumentation()).toBe(instrumentation);
  expect(() => registry.register(manual())).toThrow('must have a name');
});

test("a request's loaders and their registry work under Vue's reactive", async () => {
  const registry = new DataLoaderRegistry();
  const request = reactive({ registry, loaders: defineLoaders({ a: manual })({}, registry) });
  const load = request.loaders.a.load(1);
  request.registry.dispatchAll();
  expect(await load).toBe('<1>');
});
