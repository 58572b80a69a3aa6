import { ApiError } from './api-error.js';
import type { Books } from './books.js';
import { checkStep } from './currencies.js';
import { newId, now, type Refund, show } from './objects.js';
import type { RefundListParameters, RefundParameters } from './parameters.js';

export function createRefund(
  books: Books,
  account: string | undefined,
  parameters: RefundParameters,
  status: Refund['status'],
): Refund {
  const intent = books.getOwn(account, 'payment_intent', parameters.payment_intent);
  if (intent.latest_charge === null) throw new ApiError(`"${intent.id}" has no charge to refund.`);
  const charge = books.get('charge', intent.latest_charge);
  const left = charge.amount - charge.amount_refunded;
  const { amount = left, metadata } = parameters;
  if (left === 0) {
    throw new ApiError(`"${charge.id}" is refunded in full.`, { code: 'charge_already_refunded' });
  }
  if (amount > left) {
    throw new ApiError(`Only ${left} is left of "${charge.id}".`, { param: 'amount' });
  }
  checkStep(amount, charge.currency);

  if (status !== 'failed') charge.amount_refunded += amount;
  const refund = books.add<Refund>({
    id: newId('re'),
    object: 'refund',
    account,
    amount,
    metadata,
    status,
    created: now(),
    currency: charge.currency,
    charge: charge.id,
    payment_intent: intent.id,
    ...(status === 'failed' && { failure_reason: 'declined' }),
  });
  books.announce('refund.created', refund);
  if (status !== 'failed') books.announce('charge.refunded', charge);
  return refund;
}

/** One page, newest first. */
export function listRefunds(
  books: Books,
  account: string | undefined,
  { payment_intent, limit, starting_after }: RefundListParameters,
): object {
  books.getOwn(account, 'payment_intent', payment_intent);
  const refunds = books.all.refund.filter((refund) => refund.payment_intent === payment_intent);
  refunds.reverse();
  const start = starting_after
    ? refunds.indexOf(books.getOwn(account, 'refund', starting_after)) + 1
    : 0;
  return {
    object: 'list',
    url: '/v1/refunds',
    data: refunds.slice(start, start + limit).map(show),
    has_more: start + limit < refunds.length,
  };
}

export function succeedRefund(books: Books, refund: Refund): void {
  if (refund.status !== 'pending') throw new Error(`"${refund.id}" is not pending.`);
  refund.status = 'succeeded';
  books.announce('refund.updated', refund);
}

export function failRefund(books: Books, refund: Refund): void {
  if (refund.status === 'failed') throw new Error(`"${refund.id}" has failed already.`);
  refund.status = 'failed';
  refund.failure_reason = 'expired_or_canceled_card';
  books.get('charge', refund.charge).amount_refunded -= refund.amount;
  books.announce('refund.updated', refund);
  books.announce('refund.failed', refund);
}
