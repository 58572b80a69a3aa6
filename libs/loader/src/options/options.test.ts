import { expect, test } from 'vitest';
import { DataLoader, DelegatingDataLoader } from '../index.js';

const create = (options) => new DataLoader(async (keys) => keys, { name: 'users', ...options });

test.each([
  ['maxBatchSize', 0, '0'],
  ['maxConcurrency', 1.5, '1.5'],
  ['timeoutMs', -1, '-1'],
  ['dispatch', 'later', '"later"'],
  ['dispatch', { windowMs: '5' }, '{"windowMs":"5"}'],
  ['cacheErrors', 'no', '"no"'],
  ['scheduler', 5, '5'],
  ['signal', {}, '{}'],
  ['valueCache', { size: 1 }, '{"size":1}'],
  ['statisticsCollector', true, 'true'],
  ['instrumentation', [{ beginLoad: 1 }], '{"beginLoad":1}'],
  ['timers', null, 'null'],
  ['retry', 3, '3'],
])('a bad %s names the loader and what was given', (option, value, shown) => {
  expect(() => create({ [option]: value })).toThrow(`Loader "users": ${option} must be `);
  expect(() => create({ [option]: value })).toThrow(`: ${shown}`);
});

test('two ways to time a batch are refused', () => {
  expect(() => create({ dispatch: 'manual', batchScheduleFn: setImmediate })).toThrow('give one');
});

test('a list of fields must be a list', () => {
  expect(() => create({ selectFields: true }).load(1, 'title')).toThrow('field names: "title"');
});

test('the parts of retry are checked, and a grouped loader needs keyOf', () => {
  expect(() => create({ retry: { attempts: 0 } })).toThrow('retry.attempts must be a positive');
  expect(() => create({ retry: { delayMs: '1' } })).toThrow('retry.delayMs must be a number');
  expect(() => DataLoader.grouped(async () => [])).toThrow('keyOf must be a function');
});

test('JSON.stringify as cacheKeyFn does not take a context for its replacer', async () => {
  const keys = [{ id: 1 }, { id: 2 }];
  expect(await create({ cacheKeyFn: JSON.stringify }).loadAll(keys, [['a'], ['a']])).toEqual(keys);
});

test('a loader tells what it was made from', () => {
  const batchLoadFn = async () => new Map();
  const options = { name: 'users', instrumentation: {} };
  const loader = DataLoader.mapped(batchLoadFn, options);
  for (const each of [loader, new DelegatingDataLoader(loader)]) {
    expect(each.getOptions()).toBe(options);
    expect(each.getBatchLoadFunction()).toBe(batchLoadFn);
    expect(each.getInstrumentation()).toBe(options.instrumentation);
    expect(String(each)).toBe('DataLoader(users)');
  }
});
