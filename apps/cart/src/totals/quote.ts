import { STANDARD_TAX_CLASS } from '@pannier/graphql-server';
import { sumAmounts } from '@pannier/money';
import { customerIdOf } from '../access.js';
import { liesIn } from '../addresses/places.js';
import { type Cart, type CartDetails, type CartItem, itemTotal } from '../carts/cart.js';
import type { Context } from '../context.js';
import type { DiscountProblem } from '../discounts/discount.js';
import { findOffer, type Offer } from '../discounts/store.js';
import { type Rates, type ShippingRate, shipsAmount, shipsTo } from '../rates/rates.js';
import { loadRates } from '../rates/store.js';
import { type Bill, computeDiscount, computeTotals } from './compute-totals.js';

/** All that decides a cart's total, besides its items. */
export interface Terms {
  readonly details: CartDetails;
  readonly rates: Rates;
  readonly offer: Offer | null;
}

export interface Quote extends Bill {
  readonly shippingOptions: readonly ShippingRate[];
  readonly shippingRate: ShippingRate | null;
  readonly discountProblem: DiscountProblem | null;
}

export async function loadTerms(context: Context, cart: Cart): Promise<Terms> {
  const details = cart.details ?? {};
  const { discountCode, email = null } = details;
  const customerId = cart.ownerId ?? customerIdOf(context.caller.identity);
  const [rates, offer] = await Promise.all([
    loadRates(context),
    discountCode ? findOffer(context, discountCode, { customerId, email }) : null,
  ]);
  return { details, rates, offer };
}

/** Chooses the discount, the shipping and the taxes that apply to these items, and adds them up. */
export function quote(items: readonly CartItem[], { details, rates, offer }: Terms): Quote {
  const { shippingAddress, shippingRateId, discountCode } = details;
  const lines = items.map((item) => ({
    total: itemTotal(item),
    taxClass: item.taxClass ?? STANDARD_TAX_CLASS,
  }));
  const subTotal = sumAmounts(lines.map(({ total }) => total));

  const discountProblem = discountCode ? findDiscountProblem(offer, subTotal) : null;
  const reduction = discountProblem ? null : offer;
  const discounted = subTotal - computeDiscount(subTotal, reduction);

  const shippingOptions = rates.shippingRates
    .filter((rate) => shippingAddress && shipsTo(rate, shippingAddress.country))
    .filter((rate) => shipsAmount(rate, discounted))
    .sort((one, other) => one.price - other.price);
  const shippingRate =
    shippingOptions.find(({ id }) => id === shippingRateId) ?? shippingOptions[0] ?? null;

  const { totals, shares } = computeTotals(lines, {
    reduction,
    shipping: shippingRate && lines.length > 0 ? shippingRate.price : 0,
    taxes: rates.taxRates.filter((rate) => liesIn(shippingAddress ?? rates, rate)),
    taxIncluded: rates.pricesIncludeTax,
  });
  return { totals, shares, shippingOptions, shippingRate, discountProblem };
}

function findDiscountProblem(offer: Offer | null, subTotal: number): DiscountProblem | null {
  if (!offer) return 'UNKNOWN';
  return offer.problem ?? (subTotal < (offer.minSubTotal ?? 0) ? 'BELOW_MINIMUM' : null);
}
