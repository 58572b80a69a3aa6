import { expect, test } from 'vitest';
import { DataLoader } from '../index.js';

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
