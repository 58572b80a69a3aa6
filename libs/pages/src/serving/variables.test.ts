import { buildSchema, parseType, typeFromAST } from 'graphql';
import { describe, expect, it } from 'vitest';
import { toVariables } from './variables.js';

const schema = buildSchema(`
  enum Sort { TITLE }
  input Pair { key: String!, value: String! }
  input Range { from: Int, to: Int }
  type Query { a(i: Int, f: Float, d: ID): Sort }`);

describe('parameters', () => {
  it.each([
    ['Int!', '-12', -12],
    ['Int', '0x10', '0x10'],
    ['Int', ' ', ' '],
    ['Float', '1.5e2', 150],
    ['Boolean', 'on', true],
    ['Boolean', 'false', false],
    ['Boolean', 'perhaps', 'perhaps'],
    ['ID', '007', '007'],
    ['String', 'true', 'true'],
    ['String', ['first', 'second'], 'first'],
    ['String', '', undefined],
    ['String', undefined, undefined],
    ['Sort', 'TITLE', 'TITLE'],
    ['[Int!]!', '1', [1]],
    ['[Int!]', ['1', '', '2'], [1, 2]],
    ['[Pair!]', ['Size:M'], [{ key: 'Size', value: 'M' }]],
    ['Pair', String.raw`a\:b\\:1:2\:`, { key: 'a:b\\', value: '1:2\\:' }],
    ['Pair', 'Size', { key: 'Size' }],
    ['Range', ':5', { to: 5 }],
  ])('give a variable of type %s, from %j, the value %j', (type, param, value) => {
    const types = new Map([['x', typeFromAST(schema, parseType(type))]]);
    expect(toVariables(types, () => param)).toStrictEqual(value === undefined ? {} : { x: value });
  });
});
