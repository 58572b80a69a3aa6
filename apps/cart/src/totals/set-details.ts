import { checkInput, refuseField, trimmedText } from '@pannier/graphql-server';
import { z } from 'zod';
import { addressRules } from '../addresses/address.js';
import type { Cart, CartDetails } from '../carts/cart.js';
import { changeCart, requireOpenCart } from '../carts/change-cart.js';
import type { Context } from '../context.js';
import { codeRules, discountProblems, toCodeKey } from '../discounts/discount.js';
import { countGuess } from '../discounts/guesses.js';
import { unlessBlank } from '../input-rules.js';
import { loadTerms, quote } from './quote.js';

/** What a browser's form accepts, if its domain has a dot. */
const emailRules = trimmedText(254).refine(
  (email) => z.regexes.html5Email.test(email) && /@.+\./.test(email),
  'is not an e-mail address',
);

const detailsRules = z
  .object({
    email: unlessBlank(emailRules),
    note: unlessBlank(trimmedText(2000)),
    shippingAddress: addressRules.nullable(),
    shippingRateId: z.string().nullable(),
    discountCode: unlessBlank(codeRules),
  })
  .partial();

/** Changes all the given details or none. */
export async function setCartDetails(
  context: Context,
  cartId: string,
  input: unknown,
): Promise<Cart> {
  const given: CartDetails = checkInput(detailsRules, input, 'input');
  return changeCart(context, await requireOpenCart(context, cartId), 'DETAILS_SET', (cart) =>
    applyDetails(context, cart, given),
  );
}

/** Only a code or a rate that is given must apply. One from before may have stopped. */
async function applyDetails(
  context: Context,
  cart: Cart,
  given: CartDetails,
): Promise<Pick<Cart, 'details'>> {
  const details = { ...cart.details, ...given };
  const { discountCode, shippingRateId } = given;
  if (discountCode == null && shippingRateId == null) return { details };

  const terms = await loadTerms(context, { ...cart, details });
  const { discountProblem: reason, shippingOptions } = quote(cart.items, terms);
  if (discountCode != null) {
    const isNew = toCodeKey(discountCode) !== toCodeKey(cart.details?.discountCode ?? '');
    if (isNew) await countGuess(context, terms.offer !== null);
    if (reason) throw refuseField('input.discountCode', discountProblems[reason], { reason });
    details.discountCode = terms.offer?.code;
  }
  const choices = details.shippingAddress ? shippingOptions : terms.rates.shippingRates;
  if (shippingRateId != null && !choices.some(({ id }) => id === shippingRateId)) {
    throw refuseField('input.shippingRateId', 'is not a rate that serves this cart');
  }
  return { details };
}
