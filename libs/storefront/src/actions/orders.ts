import { refuseField } from '@pannier/graphql-server';
import type { Action, Visit } from '@pannier/pages';
import { GraphQLError } from 'graphql';
import { dropDraft } from '../checkout-draft.js';
import { requireFilled, setDetails } from './details.js';

const CHECKOUT = `mutation Checkout($input: CheckoutInput!) { checkout(input: $input) { id } }`;
const CANCEL_ORDER = `mutation CancelOrder($orderId: ID!) { cancelOrder(id: $orderId) { id } }`;
const START_PAYMENT = `
  mutation StartPayment($orderId: ID!) { payment: startPayment(orderId: $orderId) { url test } }`;

/** The variables of orders.liquid, the newest order first. */
const ORDER_COOKIES = ['order1', 'order2', 'order3', 'order4', 'order5'];

/** Orders only at the total that the page showed. */
export const checkout: Action = async (visit, values) => {
  const { cartId, expectedTotal, name, phone, userName, userMobile, address } = values;
  const isPickup = values.delivery === 'pickup';
  if (!expectedTotal) throw refuseField('expectedTotal', 'is needed');
  requireFilled(values, ['email', 'name', ...(isPickup ? [] : ['country', 'line1', 'city'])]);
  await setDetails(visit, values).catch((error: unknown) => {
    // A form that is sent twice meets a cart that no longer changes, and gets that cart's order.
    if (!(error instanceof GraphQLError && error.extensions.code === 'INVALID_STATE')) throw error;
  });

  const recipient = isPickup
    ? { userName: name, userMobile: phone, address: 'Pickup' }
    : { userName, userMobile, address };
  const input = { cartId, expectedTotal, ...recipient };
  const { id } = (await visit.run<{ checkout: { id: string } }>(CHECKOUT, { input })).checkout;
  rememberOrder(visit, id);
  dropDraft(visit);
  return { location: `/orders/${encodeURIComponent(id)}` };
};

export const pay: Action = async (visit, { orderId }) => {
  const { payment } = await visit.run<{ payment: { url: string | null; test: boolean } }>(
    START_PAYMENT,
    { orderId },
  );
  if (!payment.url) return { location: visit.url };
  // The test provider's page is on every host of the shop, and the visitor's cookies on this one.
  return { location: payment.test ? new URL(payment.url).pathname : payment.url };
};

export const cancelOrder: Action = async (visit, { orderId }) => {
  await visit.run(CANCEL_ORDER, { orderId });
  return { location: visit.url };
};

function rememberOrder({ readCookie, writeCookie }: Visit, id: string): void {
  const ids = [...new Set([id, ...ORDER_COOKIES.map(readCookie)])].filter(Boolean);
  for (const [index, name] of ORDER_COOKIES.entries()) {
    if (ids[index]) writeCookie(name, ids[index]);
  }
}
