import { refuseField } from '@pannier/graphql-server';
import type { Action, FormValues, Visit } from '@pannier/pages';
import { GraphQLError } from 'graphql';
import { dropDraft, keepDraft } from '../checkout-draft.js';

interface Country {
  readonly code: string;
  readonly usesPostalCodes: boolean;
  readonly regions: readonly unknown[];
}

const SET_DETAILS = `
  mutation SetDetails($cartId: ID!, $input: CartDetailsInput!) {
    setCartDetails(cartId: $cartId, input: $input) { id }
  }`;
const COUNTRIES = `
  query Countries { checkoutSettings { countries { code usesPostalCodes regions { code } } } }`;

/**
 * Saves the details that the form has, each part by itself, and rejects with the first refusal. In
 * one piece, a rate that does not serve a new address would keep that address from being saved.
 */
export const setDetails: Action = async (visit, values) => {
  const { cartId, email, note, delivery, shippingRateId, discountCode } = values;
  const refusals: unknown[] = [];
  async function save(input: object | Promise<object>): Promise<boolean> {
    try {
      await visit.run(SET_DETAILS, { cartId, input: await input });
      return true;
    } catch (error) {
      if (!isRateOfOtherCountry(error, values)) refusals.push(error);
      return false;
    }
  }

  if (email !== undefined || note !== undefined) await save({ email, note });
  let hasAddress = false;
  if (delivery === 'pickup') await save({ shippingAddress: null });
  else {
    if (values.line1 || values.city) hasAddress = await save(readAddress(visit, values));
    if (shippingRateId) await save({ shippingRateId });
  }
  if (discountCode?.trim()) await save({ discountCode });
  if (hasAddress) dropDraft(visit);
  const isKept = hasAddress || keepDraft(visit, values);
  if (refusals.length > 0) throw refusals[0];
  return isKept ? { location: `${visit.url}#update-total` } : {};
};

export const removeCode: Action = async (visit, values) => {
  await visit.run(SET_DETAILS, { cartId: values.cartId, input: { discountCode: null } });
  return setDetails(visit, { ...values, discountCode: undefined });
};

/** Without scripts, the rates are still those of the country before. The cheapest then applies. */
function isRateOfOtherCountry(error: unknown, { ratesCountry, country }: FormValues): boolean {
  const isRate = error instanceof GraphQLError && error.extensions.field === 'input.shippingRateId';
  return isRate && ratesCountry !== undefined && ratesCountry !== country;
}

/** Refuses the first of these that the form has, and that was left blank. */
export function requireFilled(values: FormValues, names: readonly string[]): void {
  const blank = names.find((name) => values[name]?.trim() === '');
  if (blank) throw refuseField(blank, 'is needed');
}

/** The API takes an address without its region, but would then charge none of that region's tax. */
async function readAddress(visit: Visit, values: FormValues): Promise<object> {
  requireFilled(values, ['name', 'country', 'line1', 'city']);
  const { name, line1, line2, city, postalCode = '', country, phone } = values;
  // Without scripts, the list of regions is still that of the country which was chosen before.
  const region = ((values.regionCountry ?? country) === country && values.region) || '';
  if (!region || !postalCode.trim()) {
    const data = await visit.run<{ checkoutSettings: { countries: Country[] } }>(COUNTRIES);
    const rules = data.checkoutSettings.countries.find(({ code }) => code === country);
    if (rules?.regions.length) requireFilled({ region }, ['region']);
    if (rules?.usesPostalCodes) requireFilled({ postalCode }, ['postalCode']);
  }
  return { shippingAddress: { name, line1, line2, city, region, postalCode, country, phone } };
}
