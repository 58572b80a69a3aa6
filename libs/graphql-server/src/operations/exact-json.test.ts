import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseExactJson, roundNumbers, stringifyExactJson } from './exact-json.js';

const seeded = { seed: 9_007_199, numRuns: 300 };

it('gives back the digits of any integer, beside any other JSON', () => {
  const property = fc.property(fc.bigInt(), fc.json(), (integer, other) => {
    const text = `{"a":[${integer},${other},"[${integer}\\"\\\\"],"__proto__":${integer}}`;
    expect(stringifyExactJson(parseExactJson(text))).toBe(text);
    expect(roundNumbers(parseExactJson(text))).toEqual(JSON.parse(text));
  });
  fc.assert(property, seeded);
});

it('reads a number that a double holds as that double', () => {
  const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (number) => {
    expect(parseExactJson(JSON.stringify([number]))).toEqual([number + 0]);
  });
  fc.assert(property, seeded);
});

it('leaves no mark in what JSON.stringify writes', () => {
  expect(JSON.stringify(parseExactJson('[9007199254740993]'))).toBe('[9007199254740992]');
});

it('refuses what JSON.parse refuses', () => {
  expect(() => parseExactJson('[09007199254740993]')).toThrow(SyntaxError);
});
