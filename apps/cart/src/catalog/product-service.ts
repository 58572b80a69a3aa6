import {
  BatchingClient,
  createJsonClient,
  createServiceAuthorization,
  type JsonClient,
  type JsonRequest,
  refuse,
} from '@pannier/graphql-server';
import type { Instrumentation } from '@pannier/loader';
import type { Currency } from '@pannier/money';
import type { FastifyInstance } from 'fastify';
import type { CartSettings } from '../settings.js';

export interface ProductService {
  /** The one in which this service stores the default shop's amounts, and so expects its prices. */
  readonly currency: Currency;
  /** Asks as a service, and gives the body of a successful answer. Any other outcome rejects. */
  call<Body>(request: JsonRequest): Promise<Body>;
  /** The same for a reservation, which may share its call with others. */
  reserve<Body>(request: JsonRequest): Promise<Body>;
}

/** Two calls in a row must fit in the ten seconds that the gateway waits. */
export const CALL_TIMEOUT_MS = 4000;

export function connectProductService(
  app: FastifyInstance,
  settings: CartSettings,
  currency: Currency,
  instrumentation: Instrumentation,
): ProductService {
  const client = createJsonClient(app, {
    name: 'product',
    url: settings.PANNIER_PRODUCT_URL,
    timeoutMs: CALL_TIMEOUT_MS,
  });
  const reservations = new BatchingClient(client, {
    name: 'product',
    path: '/stock/reservations',
    log: app.log,
    instrumentation,
  });
  const authorize = createServiceAuthorization(settings);

  async function send<Body>(via: Pick<JsonClient, 'request'>, request: JsonRequest): Promise<Body> {
    const headers = { ...request.headers, authorization: await authorize() };
    const { status, body } = await via.request({ ...request, headers });
    if (status < 300) return body as Body;
    app.log.error({ status, body }, 'the product service refused a call');
    throw refuse('SUBGRAPH_UNAVAILABLE', `The product service answered with status ${status}.`);
  }

  return {
    currency,
    call: (request) => send(client, request),
    reserve: (request) => send(reservations, request),
  };
}
