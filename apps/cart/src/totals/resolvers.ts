import { defineLoader } from '@pannier/graphql-server';
import type { Cart } from '../carts/cart.js';
import type { Context } from '../context.js';
import type { Resolvers } from '../generated/resolvers.js';
import { requireOrder } from '../orders/find-order.js';
import { orderTotals } from '../orders/order.js';
import { loadTerms, type Quote, quote } from './quote.js';
import { setCartDetails } from './set-details.js';

export const resolvers = {
  Mutation: {
    setCartDetails: (_root, { cartId, input }, context) => setCartDetails(context, cartId, input),
  },
  Cart: {
    email: ({ details }) => details?.email ?? null,
    note: ({ details }) => details?.note ?? null,
    shippingAddress: ({ details }) => details?.shippingAddress ?? null,
    discountCode: ({ details }) => details?.discountCode ?? null,
    discountProblem: fromQuote('discountProblem'),
    shippingOptions: fromQuote('shippingOptions'),
    shippingRate: fromQuote('shippingRate'),
    totals: fromQuote('totals'),
  },
  Order: {
    totals: (order) => orderTotals(order),
  },
  OrderLine: {
    discount: ({ discount = 0 }) => discount,
    tax: ({ tax = 0 }) => tax,
  },
} satisfies Resolvers;

type CartQuote = Omit<Quote, 'shares'>;

/** The fields of one cart share a quote. A cart that is read again is another object. */
const quotesOf = defineLoader<Context, Map<Cart, Promise<CartQuote>>>(() => () => new Map());

function fromQuote<Field extends keyof CartQuote>(field: Field) {
  return async (cart: Cart, _args: object, context: Context): Promise<CartQuote[Field]> => {
    const quotes = quotesOf(context);
    const quoted = quotes.get(cart) ?? quoteCart(context, cart);
    quotes.set(cart, quoted);
    return (await quoted)[field];
  };
}

/** A cart that was checked out shows what its order was charged. */
async function quoteCart(context: Context, cart: Cart): Promise<CartQuote> {
  if (cart.orderId === null) return quote(cart.items, await loadTerms(context, cart));
  const order = await requireOrder(context, cart.orderId);
  const { shippingRate } = order;
  const shippingOptions = shippingRate ? [shippingRate] : [];
  return { totals: orderTotals(order), shippingRate, shippingOptions, discountProblem: null };
}
