import fc from 'fast-check';
import { expect, test } from 'vitest';
import { computeTotals } from './compute-totals.js';

const sum = (amounts) => amounts.reduce((all, amount) => all + amount, 0);
const none = { percent: null, amount: null, freeShipping: false };

const taxClass = fc.constantFrom('standard', 'reduced', 'books');
const percent = fc.integer({ min: 0, max: 300_000 }).map((parts) => parts / 10_000);
// Few different amounts make for many ties, and large ones for products past 2^53.
const amount = fc.oneof(fc.constantFrom(0, 1, 5, 333), fc.nat(100_000), fc.nat(10 ** 13));
const lines = fc.array(fc.record({ total: amount, taxClass }), { maxLength: 8 });
const charges = fc.record({
  reduction: fc.oneof(
    fc.constantFrom(null, { ...none, freeShipping: true }, { ...none, percent: 100 }),
    percent.map((percent) => ({ ...none, percent })),
    amount.map((amount) => ({ ...none, amount })),
  ),
  shipping: amount,
  taxes: fc.array(fc.record({ name: fc.string(), percent, taxClass, onShipping: fc.boolean() }), {
    maxLength: 4,
  }),
  taxIncluded: fc.boolean(),
});
const seeded = { seed: 20, numRuns: 3000 };

test('the shares add up to the whole, and nothing is negative', () => {
  const property = fc.property(lines, charges, (lines, charges) => {
    const { totals, shares } = computeTotals(lines, charges);
    const { subTotal, discount, shipping, tax, taxLines, total } = totals;
    const shippingTax = tax - sum(shares.map((share) => share.tax));
    const rests = lines.map((line, index) => line.total - shares[index].discount);

    expect(sum(shares.map((share) => share.discount))).toBe(discount);
    expect(sum(taxLines.map((line) => line.amount))).toBe(tax);
    expect(total).toBe(subTotal - discount + shipping + (charges.taxIncluded ? 0 : tax));
    if (shipping === 0 || !charges.taxes.some((rate) => rate.onShipping))
      expect(shippingTax).toBe(0);
    const all = [total, shippingTax, ...rests, ...shares.flatMap(Object.values)];
    expect(all.filter((one) => !Number.isSafeInteger(one) || one < 0)).toEqual([]);
  });
  fc.assert(property, seeded);
});

test('the order of the lines changes no total', () => {
  const twice = lines.chain((all) =>
    fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })),
  );
  const property = fc.property(twice, charges, ([one, other], charges) => {
    expect(computeTotals(other, charges).totals).toEqual(computeTotals(one, charges).totals);
  });
  fc.assert(property, seeded);
});

test('a tied cent goes to the earlier line, unless that would decide a tax', () => {
  const tied = ['standard', 'books'].map((taxClass) => ({ total: 105, taxClass }));
  const discountsAt = (percent) =>
    computeTotals(tied, {
      reduction: { ...none, amount: 1 },
      shipping: 0,
      taxes: [{ name: 'VAT', percent, taxClass: 'standard', onShipping: false }],
      taxIncluded: false,
    }).shares.map(({ discount }) => discount);

  expect(discountsAt(20)).toEqual([1, 0]);
  // 10% of 104 and of 105 round apart.
  expect(discountsAt(10)).toEqual([0, 1]);
});
