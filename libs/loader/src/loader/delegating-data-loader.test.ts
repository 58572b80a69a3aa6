import { expect, test } from 'vitest';
import { DataLoaderRegistry, DelegatingDataLoader, Try } from '../index.js';
import { recordingLoader } from '../testing/recording-loader.js';

class Shouting extends DelegatingDataLoader {
  async load(key) {
    return (await super.load(key)).toUpperCase();
  }
}

test('overriding load changes every way to load', async () => {
  const loader = new Shouting(recordingLoader().loader);
  expect(await loader.loadMany(['a'])).toEqual(['<A>']);
  expect(await loader.loadAll(['b'])).toEqual(['<B>']);
  expect(await loader.tryLoad('c')).toEqual(Try.succeeded('<C>'));
  expect(await loader.tryLoadMany(['d'])).toEqual([Try.succeeded('<D>')]);
});

test('it is unwrapped one layer or all', () => {
  const { loader } = recordingLoader();
  const inner = new Shouting(loader);
  const outer = new DelegatingDataLoader(inner);
  expect(outer.getDelegate()).toBe(inner);
  expect(DelegatingDataLoader.unwrap(outer)).toBe(loader);
  expect(DelegatingDataLoader.unwrap(loader)).toBe(loader);
});

test('it stays wrapped in a registry, which watches the loader inside', async () => {
  const watched = [];
  const registry = new DataLoaderRegistry({
    instrumentation: { beginLoad: ({ loader, key }) => void watched.push([loader.name, key]) },
  });
  registry.register('letters', new Shouting(recordingLoader().loader));
  expect(await registry.getDataLoader('letters').load('a')).toBe('<A>');
  expect(watched).toEqual([['letters', 'a']]);
});
