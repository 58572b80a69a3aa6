import { boundedList, taxClassRules } from '@pannier/graphql-server';
import type { Amount } from '@pannier/money';
import { z } from 'zod';
import { countryRules, movePlace, settleRegion } from '../addresses/places.js';
import { amountRules, optionalLine, orElse, percentRules, requiredLine } from '../input-rules.js';

/** All of a shop's rates are read for each total. */
const most = 250;

export const settingsRules = z
  .object({
    country: optionalLine(20).pipe(countryRules.nullable()),
    region: optionalLine(100),
    pricesIncludeTax: orElse(z.boolean(), false),
    pickup: orElse(z.boolean(), true),
  })
  .transform(settleRegion);

const shippingRules = z
  .object({
    name: requiredLine(100),
    price: amountRules,
    countries: orElse(boundedList(countryRules, 250), []).transform((all) => [...new Set(all)]),
    minSubTotal: orElse(amountRules, null),
    maxSubTotal: orElse(amountRules, null),
  })
  .refine(({ minSubTotal, maxSubTotal }) => (minSubTotal ?? 0) <= (maxSubTotal ?? Infinity), {
    path: ['maxSubTotal'],
    error: 'is below "minSubTotal"',
  });

const taxRules = z
  .object({
    name: requiredLine(100),
    country: countryRules,
    region: optionalLine(100),
    taxClass: taxClassRules.prefault(null),
    percent: percentRules,
    onShipping: orElse(z.boolean(), false),
  })
  .transform(settleRegion);

export const shippingRates = {
  table: 'shipping_rates',
  noun: 'shipping rate',
  rules: shippingRules,
  most,
};
export const taxRates = {
  table: 'tax_rates',
  noun: 'tax rate',
  rules: taxRules,
  merge: movePlace,
  most,
};

export type ShippingRate = Readonly<{ id: string } & z.output<typeof shippingRules>>;
export type TaxRate = Readonly<{ id: string } & z.output<typeof taxRules>>;

/** All that one shop has set up. The lists are oldest first. */
export interface Rates extends Readonly<z.output<typeof settingsRules>> {
  readonly shippingRates: readonly ShippingRate[];
  readonly taxRates: readonly TaxRate[];
}

export function shipsTo({ countries }: ShippingRate, country: string): boolean {
  return countries.length === 0 || countries.includes(country);
}

export function shipsAmount({ minSubTotal, maxSubTotal }: ShippingRate, amount: Amount): boolean {
  return amount >= (minSubTotal ?? 0) && amount <= (maxSubTotal ?? Infinity);
}
