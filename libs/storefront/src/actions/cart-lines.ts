import { refuse, refuseField } from '@pannier/graphql-server';
import type { Action, FormValues } from '@pannier/pages';
import { dropMergeNotice, openCart } from '../visitor-cart.js';

const ADD_TO_CART = `
  mutation AddToCart($cartId: ID!, $productId: ID!, $skuId: ID, $quantity: Int!) {
    cart: addProductToCart(cartId: $cartId, productId: $productId, skuId: $skuId, quantity: $quantity) {
      items { quantity }
    }
  }`;
const SET_QUANTITY = `
  mutation SetQuantity($cartId: ID!, $skuId: ID!, $quantity: Int!) {
    setCartItemQuantity(cartId: $cartId, skuId: $skuId, quantity: $quantity) { id }
  }`;

/** Has the page shown again, which can then tell the price, stock and picture of that SKU. */
export const chooseSku: Action = ({ url }, values) => {
  const query = new URLSearchParams({ sku: readSkuId(values) ?? '' });
  if (values.quantity && values.quantity !== '1') query.set('quantity', values.quantity);
  return Promise.resolve({ location: `${url.replace(/\?.*/s, '')}?${query.toString()}` });
};

export const addToCart: Action = async (visit, values) => {
  // After a refusal, the page shows the SKU that was refused.
  values.skuId = readSkuId(values);
  const { productId, skuId, quantity = '1' } = values;
  const line = { productId, skuId, quantity: readQuantity(quantity) };
  const data = await visit.run(ADD_TO_CART, { ...line, cartId: await openCart(visit) });
  dropMergeNotice(visit);
  return { location: '/cart', data };
};

export const setQuantity: Action = async (visit, { cartId, skuId, quantity }) => {
  await visit.run(SET_QUANTITY, { cartId, skuId, quantity: readQuantity(quantity) });
  dropMergeNotice(visit);
  return { location: visit.url };
};

/**
 * With `choice-0=2` and `choice-1=0`, it is in the field `sku-2-0`. The form holds that table, so
 * a SKU that was added or removed since the page was made cannot shift a choice.
 */
function readSkuId(values: FormValues): string | undefined {
  const picks: string[] = [];
  for (let pick; (pick = values[`choice-${picks.length}`]) !== undefined;) picks.push(pick);
  const skuId = values.skuId ?? values[`sku-${picks.join('-')}`];
  if (skuId !== undefined || picks.length === 0) return skuId;
  throw refuse('BAD_USER_INPUT', 'That combination is not made. Please choose another.');
}

function readQuantity(text = ''): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw refuseField('quantity', 'should be a whole number');
}
