import type { Books } from './books.js';
import type { Refund, StripeObject } from './objects.js';
import {
  type Form,
  parse,
  refundListParameters,
  refundParameters,
  retrieveParameters,
  sessionParameters,
} from './parameters.js';
import { createRefund, listRefunds } from './refunds.js';
import type { Sessions } from './sessions.js';

/** Each call by its name in the SDK. */
export const ROUTES = {
  'sessions.create': /^POST \/v1\/checkout\/sessions$/,
  'sessions.retrieve': /^GET \/v1\/checkout\/sessions\/(\w+)$/,
  'sessions.expire': /^POST \/v1\/checkout\/sessions\/(\w+)\/expire$/,
  'paymentIntents.retrieve': /^GET \/v1\/payment_intents\/(\w+)$/,
  'refunds.create': /^POST \/v1\/refunds$/,
  'refunds.list': /^GET \/v1\/refunds$/,
  'refunds.retrieve': /^GET \/v1\/refunds\/(\w+)$/,
};

export type Call = keyof typeof ROUTES;

export interface StripeRequest {
  readonly call: Call;
  /** The id in the path, or else empty. */
  readonly id: string;
  /** The header `Stripe-Account`. */
  readonly account: string | undefined;
  readonly idempotencyKey: string | undefined;
  readonly parameters: Form;
  /** Of the answer, once there is one. */
  status?: number;
}

/** Checks a request, and gives its work. Only what the work gives or throws is stored under a key. */
type Endpoint = (request: StripeRequest) => () => object;

export type Endpoints = Record<Call, Endpoint>;

export function createEndpoints(
  books: Books,
  sessions: Sessions,
  newRefundStatus: () => Refund['status'],
): Endpoints {
  function retrieve(kind: StripeObject['object']): Endpoint {
    return ({ account, id, parameters }) => {
      const { expand } = parse(retrieveParameters, parameters);
      return () => books.expand(books.getOwn(account, kind, id), expand);
    };
  }

  return {
    'sessions.retrieve': retrieve('checkout.session'),
    'paymentIntents.retrieve': retrieve('payment_intent'),
    'refunds.retrieve': retrieve('refund'),
    'sessions.create'({ account, parameters }) {
      const parsed = parse(sessionParameters, parameters);
      const create = sessions.prepare(account, parsed);
      return () => books.expand(create(), parsed.expand);
    },
    'sessions.expire'({ account, id, parameters }) {
      const { expand } = parse(retrieveParameters, parameters);
      const session = books.getOwn(account, 'checkout.session', id);
      return () => books.expand(sessions.expire(session), expand);
    },
    'refunds.create'({ account, parameters }) {
      const parsed = parse(refundParameters, parameters);
      return () =>
        books.expand(createRefund(books, account, parsed, newRefundStatus()), parsed.expand);
    },
    'refunds.list'({ account, parameters }) {
      const parsed = parse(refundListParameters, parameters);
      return () => listRefunds(books, account, parsed);
    },
  };
}
