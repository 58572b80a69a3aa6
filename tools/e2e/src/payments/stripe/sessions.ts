import { ApiError } from './api-error.js';
import type { Books } from './books.js';
import { checkCharge } from './currencies.js';
import { newId, now, type PaymentIntent, type Session } from './objects.js';
import type { SessionParameters } from './parameters.js';

const SHORTEST_LIFE = 30 * 60;
const LONGEST_LIFE = 24 * 60 * 60;

/** Checkout Sessions, and what shoppers and their banks do with them. */
export class Sessions {
  readonly #intentMetadata = new WeakMap<Session, Record<string, string>>();

  constructor(
    private readonly books: Books,
    private readonly origin: string,
  ) {}

  /** Checks the parameters, and gives the function that creates the session. */
  prepare(account: string | undefined, parameters: SessionParameters): () => Session {
    const { amount, currency } = totalOf(parameters);
    checkCharge(amount, currency);
    const created = now();
    const { expires_at = created + LONGEST_LIFE } = parameters;
    if (expires_at < created + SHORTEST_LIFE || expires_at > created + LONGEST_LIFE) {
      throw new ApiError('A session lives from 30 minutes to 24 hours.', { param: 'expires_at' });
    }

    return () => {
      const id = newId('cs_test');
      const session = this.books.add<Session>({
        id,
        account,
        created,
        expires_at,
        currency,
        object: 'checkout.session',
        mode: 'payment',
        livemode: false,
        status: 'open',
        payment_status: 'unpaid',
        payment_intent: null,
        amount_total: amount,
        url: `${this.origin}/pay/${id}`,
        success_url: parameters.success_url,
        cancel_url: parameters.cancel_url ?? null,
        client_reference_id: parameters.client_reference_id ?? null,
        customer_email: parameters.customer_email ?? null,
        adaptive_pricing: parameters.adaptive_pricing ?? { enabled: true },
        metadata: parameters.metadata,
      });
      this.#intentMetadata.set(session, parameters.payment_intent_data?.metadata ?? {});
      return session;
    };
  }

  expire(session: Session): Session {
    if (session.status !== 'open') {
      throw new ApiError(`Only an open session can be expired, and this is ${session.status}.`);
    }
    session.status = 'expired';
    session.url = null;
    this.books.announce('checkout.session.expired', session);
    return session;
  }

  complete(session: Session, method: 'card' | 'debit'): boolean {
    if (session.status !== 'open') return false;
    const { account, amount_total: amount, currency } = session;
    const intent = this.books.add<PaymentIntent>({
      id: newId('pi'),
      object: 'payment_intent',
      account,
      amount,
      currency,
      created: now(),
      status: 'processing',
      amount_received: 0,
      latest_charge: null,
      last_payment_error: null,
      metadata: this.#intentMetadata.get(session) ?? {},
    });
    session.status = 'complete';
    session.url = null;
    session.payment_intent = intent.id;
    // Each shopper is taken to be abroad, and pays another amount if the session allows that.
    if (session.adaptive_pricing?.enabled) {
      session.presentment_details = { presentment_amount: amount * 2, presentment_currency: 'xcd' };
    }
    if (method === 'card') this.#charge(session, intent);
    this.books.announce('checkout.session.completed', session);
    return true;
  }

  /** After a failure the session is still complete and unpaid: only its payment intent tells. */
  settleDebit(session: Session, succeeds: boolean): void {
    const intent = this.books.get('payment_intent', session.payment_intent);
    if (intent.status !== 'processing') throw new Error(`"${session.id}" awaits no debit.`);
    if (succeeds) {
      this.#charge(session, intent);
      this.books.announce('checkout.session.async_payment_succeeded', session);
    } else {
      intent.status = 'requires_payment_method';
      intent.last_payment_error = { type: 'card_error', code: 'insufficient_funds' };
      this.books.announce('payment_intent.payment_failed', intent);
      this.books.announce('checkout.session.async_payment_failed', session);
    }
  }

  #charge(session: Session, intent: PaymentIntent): void {
    const { account, amount, currency, metadata } = intent;
    const charge = this.books.add({
      id: newId('ch'),
      object: 'charge',
      account,
      amount,
      currency,
      metadata,
      created: now(),
      status: 'succeeded',
      payment_intent: intent.id,
      amount_refunded: 0,
    });
    intent.status = 'succeeded';
    intent.amount_received = amount;
    intent.latest_charge = charge.id;
    session.payment_status = 'paid';
    this.books.announce('payment_intent.succeeded', intent);
  }
}

function totalOf({ line_items }: SessionParameters): { amount: number; currency: string } {
  const [currency, other] = new Set(line_items.map(({ price_data }) => price_data.currency));
  if (currency === undefined || other !== undefined) {
    throw new ApiError('The lines must have one currency.', { param: 'line_items' });
  }
  const amounts = line_items.map(({ quantity, price_data }) => quantity * price_data.unit_amount);
  return { amount: amounts.reduce((sum, amount) => sum + amount), currency };
}
