import {
  createJsonClient,
  createServiceAuthorization,
  type JsonRequest,
  refuse,
} from '@pannier/graphql-server';
import type { Currency } from '@pannier/money';
import type { FastifyInstance } from 'fastify';
import type { CartSettings } from '../settings.js';

export interface ProductService {
  /** The one in which this service stores the default shop's amounts, and so expects its prices. */
  readonly currency: Currency;
  /** Asks as a service, and gives the body of a successful answer. Any other outcome rejects. */
  call<Body>(request: JsonRequest): Promise<Body>;
}

/** Two calls in a row must fit in the ten seconds that the gateway waits. */
export const CALL_TIMEOUT_MS = 4000;

export function connectProductService(
  app: FastifyInstance,
  settings: CartSettings,
  currency: Currency,
): ProductService {
  const client = createJsonClient(app, {
    name: 'product',
    url: settings.PANNIER_PRODUCT_URL,
    timeoutMs: CALL_TIMEOUT_MS,
  });

  const authorize = createServiceAuthorization(settings);
  return {
    currency,
    async call<Body>(request: JsonRequest) {
      const headers = { ...request.headers, authorization: await authorize() };
      const { status, body } = await client.request({ ...request, headers });
      if (status < 300) return body as Body;
      app.log.error({ status, body }, 'the product service refused a call');
      throw refuse('SUBGRAPH_UNAVAILABLE', `The product service answered with status ${status}.`);
    },
  };
}
