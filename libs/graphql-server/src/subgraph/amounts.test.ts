import { getCurrency } from '@pannier/money';
import { buildSchema, graphql } from 'graphql';
import { describe, expect, it } from 'vitest';
import { convertAmounts } from './amounts.js';

const schema = buildSchema('scalar BigDecimal type Query { price: BigDecimal }');
convertAmounts(schema);

function send(price) {
  const contextValue = { caller: { currency: getCurrency('USD') } };
  return graphql({ schema, source: '{ price }', rootValue: { price }, contextValue });
}

describe('a BigDecimal field', () => {
  it('sends minor units as a decimal number', async () => {
    expect(await send(7996)).toEqual({ data: { price: 79.96 } });
  });

  it('refuses to send a fraction of a minor unit', async () => {
    const { data, errors } = await send(26.99);
    expect(data).toEqual({ price: null });
    expect(errors[0].message).toContain('whole minor units');
  });
});
