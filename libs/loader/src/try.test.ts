import { expect, test } from 'vitest';
import { Try } from './index.js';

const error = new Error('broken');
const fail = () => {
  throw error;
};

test.each([7, null, undefined, error])('a success may hold %s', (value) => {
  const success = Try.succeeded(value);
  const visited = [];
  success.forEach((each) => visited.push(each));
  success.rethrow();

  expect([success.isSuccess(), success.isFailure()]).toEqual([true, false]);
  expect([success.get(), success.orElse(1), success.orElseGet(fail), success.toOptional()]).toEqual(
    Array(4).fill(value),
  );
  expect(visited).toEqual([value]);
  expect(() => success.getError()).toThrow('has no error');
});

test('a failure gives fallbacks, and throws with itself as the cause', () => {
  const failure = Try.failed(error);
  failure.forEach(fail);

  expect([failure.isSuccess(), failure.isFailure()]).toEqual([false, true]);
  expect(failure.getError()).toBe(error);
  expect(failure.orElse(1)).toBe(1);
  expect(failure.orElseGet(({ message }) => message)).toBe('broken');
  expect(failure.toOptional()).toBeUndefined();
  expect(Try.tryCall(() => failure.get()).getError().cause).toBe(error);
  expect(Try.tryCall(() => failure.rethrow()).getError()).toBe(error);
  expect(Try.alwaysFailed().isFailure()).toBe(true);
});

test('calls and promises become a Try', async () => {
  expect(Try.tryCall(() => 1)).toStrictEqual(Try.succeeded(1));
  expect(Try.tryCall(fail)).toStrictEqual(Try.failed(error));
  expect(await Try.tryPromise(Promise.resolve(1))).toStrictEqual(Try.succeeded(1));
  expect(await Try.tryPromise(Promise.reject('why'))).toStrictEqual(Try.failed('why'));
});

test('map, flatMap and recover each change one side, and catch what is thrown', () => {
  const [two, failure] = [Try.succeeded(2), Try.failed('why')];

  expect(two.map((value) => value * 2)).toStrictEqual(Try.succeeded(4));
  expect(two.flatMap(() => failure)).toStrictEqual(failure);
  expect(two.recover(fail)).toStrictEqual(two);
  expect(failure.recover((reason) => reason.length)).toStrictEqual(Try.succeeded(3));
  expect([failure.map(fail), failure.flatMap(fail)]).toStrictEqual([failure, failure]);
  for (const thrown of [two.map(fail), two.flatMap(fail), failure.recover(fail)]) {
    expect(thrown.getError()).toBe(error);
  }
});

test('it prints what it holds', () => {
  expect(`${Try.succeeded(2)}`).toBe('Try.succeeded(2)');
  expect(`${Try.failed(error)}`).toBe('Try.failed(Error: broken)');
});
