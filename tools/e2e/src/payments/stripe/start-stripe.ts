import { once } from 'node:events';
import { createServer } from 'node:http';
import { listenOnLoopback } from '@pannier/testing';
import { type ApiControls, serveApi } from './api.js';
import { Books } from './books.js';
import { serveCheckoutPage } from './checkout-page.js';
import { createEndpoints } from './endpoints.js';
import { type EventControls, EventSender, type Signing } from './event-sender.js';
import { type Charge, newId, type Refund, type Session, type StripeEvent } from './objects.js';
import { failRefund, succeedRefund } from './refunds.js';
import { Sessions } from './sessions.js';

/** A session, its id or its URL. */
type SessionName = Session | string;

export interface StripeStandIn extends ApiControls, EventControls {
  readonly url: string;
  /** The settings that point Pannier at it. */
  readonly env: Record<`PANNIER_STRIPE_${'SECRET_KEY' | 'WEBHOOK_SECRET' | 'URL'}`, string>;
  /** These four are of all accounts, oldest first. */
  readonly sessions: readonly Session[];
  readonly charges: readonly Charge[];
  readonly refunds: readonly Refund[];
  readonly events: readonly StripeEvent[];
  /** How refunds begin. It is `succeeded` at first. */
  newRefundStatus: Refund['status'];
  session(name: SessionName): Session;
  /** Pays by card. False if the session is no longer open. */
  pay(session: SessionName): boolean;
  /** Completes the session unpaid. False if it is no longer open. */
  startDebit(session: SessionName): boolean;
  settleDebit(session: SessionName, succeeds: boolean): void;
  /** As if the time of an open session had run out. */
  expire(session: SessionName): void;
  succeedRefund(id: string): void;
  /** Also one that has succeeded. */
  failRefund(id: string): void;
  /** Posts anything to `webhookUrl`, once and past `onEvent`. It gives the answer's status. */
  send(event: object, signing?: Signing): Promise<number>;
  /** Resolves when each event so far was accepted or dropped. */
  untilDelivered(): Promise<void>;
  close(): Promise<void>;
}

/** The part of Stripe that Checkout and refunds need, with its state and its rules, on loopback. */
export async function startStripe(mode: 'test' | 'live' = 'test'): Promise<StripeStandIn> {
  const server = createServer({ keepAliveTimeout: 72_000 });
  const url = `http://127.0.0.1:${await listenOnLoopback(server)}`;
  const secretKey = newId(`sk_${mode}`);
  const webhookSecret = newId('whsec');
  const books = new Books((event) => sender.enqueue(event));
  const sessions = new Sessions(books, url);
  const find = (name: SessionName): Session =>
    typeof name === 'string' ? books.get('checkout.session', name.replace(/.*\//, '')) : name;

  const stripe: StripeStandIn = {
    url,
    env: {
      PANNIER_STRIPE_SECRET_KEY: secretKey,
      PANNIER_STRIPE_WEBHOOK_SECRET: webhookSecret,
      PANNIER_STRIPE_URL: url,
    },
    sessions: books.all['checkout.session'],
    charges: books.all.charge,
    refunds: books.all.refund,
    events: books.events,
    requests: [],
    newRefundStatus: 'succeeded',
    webhookUrl: undefined,
    onRequest: undefined,
    onReply: undefined,
    onEvent: undefined,
    session: find,
    pay: (session) => sessions.complete(find(session), 'card'),
    startDebit: (session) => sessions.complete(find(session), 'debit'),
    settleDebit: (session, succeeds) => sessions.settleDebit(find(session), succeeds),
    expire: (session) => void sessions.expire(find(session)),
    succeedRefund: (id) => succeedRefund(books, books.get('refund', id)),
    failRefund: (id) => failRefund(books, books.get('refund', id)),
    send: (event, signing) => sender.send(event, signing),
    untilDelivered: () => sender.untilDelivered(),
    async close() {
      sender.close();
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
  const sender: EventSender = new EventSender(webhookSecret, stripe);

  const endpoints = createEndpoints(books, sessions, () => stripe.newRefundStatus);
  const api = serveApi(secretKey, endpoints, stripe);
  const page = serveCheckoutPage(books, sessions);
  server.on('request', (request, response) =>
    (request.url?.startsWith('/pay/') ? page : api)(request, response),
  );
  return stripe;
}
