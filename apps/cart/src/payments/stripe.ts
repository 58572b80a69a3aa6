import { DEFAULT_SHOP } from '@pannier/graphql-server';
import type { Amount, Currency } from '@pannier/money';
import Stripe from 'stripe';
import { z } from 'zod';
import type { Refund, RefundState } from '../refunds/refund.js';
import type { CartSettings } from '../settings.js';
import type { Payment, PaymentState } from './payment.js';
import type { Provider, ProviderEvent } from './provider.js';

const { StripeError } = Stripe.errors;

/** Where Stripe's minor units are not those of ISO 4217. */
const STRIPE_DECIMALS: Readonly<Record<string, number>> = { ISK: 2, UGX: 2, MGA: 0 };
const INEXACT = 'Online payments in this currency take only whole amounts.';
const HOUR_MS = 60 * 60 * 1000;
/** Stripe forgets an idempotency key after a day. */
const KEY_LIFETIME_MS = 23 * HOUR_MS;

/** Stripe Checkout: on the key's own account for the default shop, and through Connect for the rest. */
export function createStripeProvider(key: string, settings: CartSettings): Provider {
  const stripe = new Stripe(key, {
    telemetry: false,
    timeout: 5000,
    maxNetworkRetries: 0,
    ...toAddress(settings.PANNIER_STRIPE_URL),
  });
  const { sessions } = stripe.checkout;

  async function start(payment: Payment): Promise<PaymentState> {
    const { currency, description, email, returnUrl } = payment.request;
    const metadata = toMetadata(payment);
    const price = {
      currency: currency.code.toLowerCase(),
      unit_amount: toUnits(payment.amount, currency),
      product_data: { name: description },
    };
    if (!Number.isInteger(price.unit_amount)) return { status: 'FAILED', refusal: INEXACT };
    const session = await sessions.create(
      {
        mode: 'payment',
        line_items: [{ quantity: 1, price_data: price }],
        adaptive_pricing: { enabled: false },
        customer_email: z.email().safeParse(email).data,
        success_url: returnUrl,
        cancel_url: returnUrl,
        metadata,
        payment_intent_data: { description, metadata },
      },
      { ...onAccount(payment), idempotencyKey: payment.id },
    );
    return toState(session, payment);
  }

  async function toState(
    session: Stripe.Checkout.Session,
    payment: Payment,
  ): Promise<PaymentState> {
    const charge = session.payment_intent as string | null;
    const known = { reference: session.id, url: session.url, charge };
    if (session.payment_status === 'paid') {
      const amount = (session.amount_total ?? 0) / toUnits(1, payment.request.currency);
      const paid = { amount: Math.round(amount), currency: session.currency?.toUpperCase() ?? '' };
      return { ...known, status: 'SUCCEEDED', paid };
    }
    if (session.status === 'expired') return { ...known, status: 'EXPIRED' };
    if (session.status === 'open' || !charge) return { ...known, status: 'PENDING' };

    // The session of a bank debit looks the same before and after the debit has failed.
    const { status } = await stripe.paymentIntents.retrieve(charge, {}, onAccount(payment));
    const hasFailed = status === 'requires_payment_method' || status === 'canceled';
    return { ...known, status: hasFailed ? 'FAILED' : 'PENDING', processing: true };
  }

  async function findRefund(refund: Refund, payment: Payment): Promise<Stripe.Refund | undefined> {
    const options = onAccount(payment);
    if (refund.reference) return stripe.refunds.retrieve(refund.reference, {}, options);
    // While its first key holds, that alone keeps it from being made twice.
    if (refund.attempt === 1 && Date.now() - +refund.createTime < KEY_LIFETIME_MS) return undefined;
    const filter = { payment_intent: payment.charge as string, limit: 100 };
    for await (const made of stripe.refunds.list(filter, options)) {
      if (made.metadata?.pannier_refund === refund.id) return made;
    }
    return undefined;
  }

  async function makeRefund(refund: Refund, payment: Payment): Promise<RefundState> {
    // An unwanted payment goes back whole, whatever its amount and currency were.
    const amount =
      refund.reason === 'UNWANTED' ? undefined : toUnits(refund.amount, payment.request.currency);
    if (amount && !Number.isInteger(amount)) return { status: 'FAILED', failure: INEXACT };
    const made = await stripe.refunds.create(
      {
        payment_intent: payment.charge as string,
        amount,
        metadata: { ...toMetadata(payment), pannier_refund: refund.id },
      },
      { ...onAccount(payment), idempotencyKey: `${refund.id}-${refund.attempt}` },
    );
    return toRefundState(made);
  }

  return {
    name: 'stripe',
    serves: ({ id, stripeAccount }) => id === DEFAULT_SHOP || stripeAccount !== null,
    start: (payment) => start(payment).catch(judgeStart),
    read: (payment) =>
      sessions
        .retrieve(payment.reference as string, {}, onAccount(payment))
        .then((session) => toState(session, payment))
        .catch(rethrow),
    expire: (payment) =>
      sessions
        .expire(payment.reference as string, {}, onAccount(payment))
        .then((session) => toState(session, payment))
        .catch(rethrow),
    async refund(refund, payment) {
      const found = await findRefund(refund, payment).catch(rethrow);
      if (found) return toRefundState(found);
      // Stripe may still finish a call that it answered with 500, so real money waits for that.
      const waitMs = key.includes('_live_') ? (refund.attempt - 1) * HOUR_MS : 0;
      if (waitMs > 0 && Date.now() - +refund.createTime < waitMs) return { status: 'PENDING' };
      return makeRefund(refund, payment).catch(judgeRefund);
    },
    readEvent(body, { 'stripe-signature': signature = '' }) {
      for (const secret of settings.PANNIER_STRIPE_WEBHOOK_SECRET) {
        try {
          return toEvent(stripe.webhooks.constructEvent(body, signature, secret, 300));
        } catch {
          // The next secret may fit.
        }
      }
      throw new Error('No secret fits the signature.');
    },
  };
}

function toAddress(url: string | undefined): Stripe.StripeConfig {
  if (url === undefined) return {};
  const { hostname, port, protocol } = new URL(url);
  const isPlain = protocol === 'http:';
  return {
    host: hostname,
    port: port || (isPlain ? 80 : 443),
    protocol: isPlain ? 'http' : 'https',
  };
}

function onAccount({ request }: Payment): Stripe.RequestOptions {
  return request.account ? { stripeAccount: request.account } : {};
}

function toMetadata({ shopId, id }: Payment): Record<string, string> {
  return { pannier_shop: shopId, pannier_payment: id };
}

function toUnits(amount: Amount, { code, decimals }: Currency): number {
  return (amount * 10 ** (STRIPE_DECIMALS[code] ?? decimals)) / 10 ** decimals;
}

function toEvent({ account, data }: Stripe.Event): ProviderEvent | undefined {
  const { object, id, metadata } = data.object as Stripe.Checkout.Session | Stripe.Refund;
  const { pannier_shop: shopId, pannier_payment: paymentId, pannier_refund } = metadata ?? {};
  if (!shopId || !paymentId) return undefined;
  const reference = object === (pannier_refund ? 'refund' : 'checkout.session') ? id : undefined;
  return { shopId, paymentId, refundId: pannier_refund, reference, account };
}

function toRefundState({ id, status, failure_reason }: Stripe.Refund): RefundState {
  if (status === 'failed' || status === 'canceled') {
    return { status: 'FAILED', reference: id, failure: failure_reason ?? status };
  }
  return { status: status === 'succeeded' ? 'SUCCEEDED' : 'PENDING', reference: id };
}

/** A session that a failed call made all the same is harmless, since nobody has its address. */
function judgeStart(error: unknown): PaymentState {
  if (hasSpentKey(error)) return { status: 'FAILED' };
  if (!isRefusal(error, [400, 401, 402, 403, 404])) rethrow(error);
  const refusal =
    error.code === 'amount_too_small'
      ? 'This total is below the least amount that can be paid online.'
      : `This order cannot be paid online (${error.code ?? error.param ?? error.type}).`;
  return { status: 'FAILED', refusal };
}

function judgeRefund(error: unknown): RefundState {
  if (hasSpentKey(error)) return { status: 'PENDING', needsNewKey: true };
  // A refund waits until a wrong key or a missing permission is mended.
  if (!isRefusal(error, [400, 402, 404])) rethrow(error);
  return { status: 'FAILED', failure: error.message };
}

/** The call may have had its effect, and its key will only ever give this answer again. */
function hasSpentKey(error: unknown): boolean {
  if (!(error instanceof StripeError)) return false;
  return error.statusCode === 500 || error.type === 'StripeIdempotencyError';
}

/** The call certainly did nothing, and would do nothing again. */
function isRefusal(error: unknown, statuses: number[]): error is InstanceType<typeof StripeError> {
  if (!(error instanceof StripeError) || error.type === 'StripeRateLimitError') return false;
  return statuses.includes(error.statusCode ?? 0);
}

/** Stripe's own messages quote parameters, and parts of the key. */
function rethrow(error: unknown): never {
  if (!(error instanceof StripeError)) throw error;
  const facts = [error.type, error.statusCode, error.code, error.requestId];
  throw new Error(`A call to Stripe failed: ${facts.filter(Boolean).join(', ')}.`);
}
