import { randomBytes } from 'node:crypto';
import type Stripe from 'stripe';

/** What each object has. `account` is undefined for the key's own, and is never sent. */
interface Owned {
  readonly id: string;
  readonly account: string | undefined;
  readonly created: number;
  readonly metadata: Record<string, string>;
}

export interface Session
  extends
    Owned,
    Pick<
      Stripe.Checkout.Session,
      | 'object'
      | 'mode'
      | 'livemode'
      | 'status'
      | 'payment_status'
      | 'url'
      | 'expires_at'
      | 'cancel_url'
      | 'client_reference_id'
      | 'customer_email'
      | 'adaptive_pricing'
      | 'presentment_details'
    > {
  readonly amount_total: number;
  readonly currency: string;
  readonly success_url: string;
  payment_intent: string | null;
}

export interface PaymentIntent
  extends Owned, Pick<Stripe.PaymentIntent, 'object' | 'status' | 'amount' | 'currency'> {
  amount_received: number;
  latest_charge: string | null;
  last_payment_error: Stripe.PaymentIntent.LastPaymentError | null;
}

/** Money that arrived. A bank debit has none until it succeeds. */
export interface Charge
  extends Owned, Pick<Stripe.Charge, 'object' | 'status' | 'amount' | 'currency'> {
  readonly payment_intent: string;
  /** By refunds that are pending or have succeeded. */
  amount_refunded: number;
}

export interface Refund
  extends Owned, Pick<Stripe.Refund, 'object' | 'amount' | 'currency' | 'failure_reason'> {
  readonly charge: string;
  readonly payment_intent: string;
  status: 'pending' | 'succeeded' | 'failed';
}

export type StripeObject = Session | PaymentIntent | Charge | Refund;

export interface StripeEvent {
  readonly id: string;
  readonly object: 'event';
  readonly type: Stripe.Event.Type;
  readonly created: number;
  readonly livemode: false;
  /** Only for a connected account. */
  readonly account?: string | undefined;
  /** The object as it was then. */
  readonly data: { readonly object: Omit<StripeObject, 'account'> };
}

export function newId(prefix: string): string {
  return `${prefix}_${randomBytes(12).toString('hex')}`;
}

/** Seconds since 1970. */
export function now(): number {
  return Math.floor(Date.now() / 1000);
}

/** A copy of an object as the API shows it. */
export function show(object: StripeObject): Omit<StripeObject, 'account'> {
  return JSON.parse(JSON.stringify({ ...object, account: undefined })) as StripeObject;
}
