import { expect, it } from 'vitest';
import { z } from 'zod';
import { decodeCursor, encodeCursor, readPageSize, toConnection } from '../index.js';

const key = z.tuple([z.number(), z.string()]);
const cursor = encodeCursor('price', [1299, 'é']);
const badInput = expect.objectContaining({ extensions: { code: 'BAD_USER_INPUT' } });

it('reads back the key of a cursor', () => {
  expect(decodeCursor('price', cursor, key)).toEqual([1299, 'é']);
});

it.each([
  '',
  'forged',
  cursor.slice(0, -2),
  `${cursor}!`,
  encodeCursor('title', [1299, 'a']),
  encodeCursor('price', ['a', 'a']),
  encodeCursor('price', [1, '\0']),
])('refuses the cursor %j', (forged) => {
  expect(() => decodeCursor('price', forged, key)).toThrow(badInput);
});

it('takes page sizes from 0 to 250', () => {
  expect([null, 0, 250].map(readPageSize)).toEqual([20, 0, 250]);
  for (const size of [-1, 251]) expect(() => readPageSize(size)).toThrow(badInput);
});

it('takes a row beyond the page to mean that there is a next page', () => {
  const page = (size: number) =>
    toConnection([1, 2, 3], { size, hasPreviousPage: false, cursorOf: String });
  expect(page(2).nodes).toEqual([1, 2]);
  expect(page(2).edges[1]).toEqual({ cursor: '2', node: 2 });
  expect(page(2).pageInfo).toMatchObject({ hasNextPage: true, startCursor: '1', endCursor: '2' });
  expect(page(3).pageInfo.hasNextPage).toBe(false);
  expect(page(0).pageInfo).toMatchObject({ hasNextPage: true, endCursor: null });
});
