import { type DataLoader, SharedBatches } from '@pannier/loader';
import { getCurrency } from '@pannier/money';
import type { FastifyInstance } from 'fastify';
import { createJsonClient } from '../calls/json-client.js';
import { refuse } from '../errors/refuse.js';
import { RecentCache } from './recent-cache.js';
import { refuseShop, type Shop } from './shop.js';

/** The answer of `POST /shops/lookup`: one item for each name that was sent. */
export type ShopsJson = ({ id: string; currency: string; closed: boolean } | null)[];

/** The answer of `GET /shop`, which is for services only. */
export interface ProfileJson {
  name: string;
  currency: string;
  domains: readonly string[];
  stripeAccount: string | null;
}

const LIFETIME_MS = 500;
const TIMEOUT_MS = 4000;
/** From a product service of 0.1.0, or from a proxy that was set up for one. */
const NO_ROUTE: ReadonlySet<number> = new Set([401, 403, 404, 405]);

/** The shops as the product service knows them. A name that is nobody's is remembered too. */
export class RemoteShops {
  /** A closed shop is asked about each time, so that it serves as soon as it opens. */
  readonly #cache = new RecentCache<Shop | null>((shop) => (shop?.closed ? 0 : LIFETIME_MS));
  readonly #loader: DataLoader<string, Shop | null>;

  /** `productUrl` is that service's origin, or its GraphQL endpoint. */
  constructor(app: FastifyInstance, productUrl: string) {
    const batches = new SharedBatches(createLookUp(app, productUrl), {
      name: 'shops',
      maxBatchSize: 1000,
      retryAlone: false,
    });
    this.#loader = batches.loader(null, { cache: false });
  }

  /** By a handle or by a domain. Only a domain has a dot. */
  find(name: string): Shop | null | Promise<Shop | null> {
    return this.#cache.get(name, () => this.#loader.load(name));
  }

  async require(handle: string): Promise<Shop> {
    const shop = await this.find(handle);
    if (shop === null) throw refuseShop(handle);
    return shop;
  }

  expire(): void {
    this.#cache.expire();
  }
}

function createLookUp(
  app: FastifyInstance,
  url: string,
): (names: readonly string[]) => Promise<(Shop | null)[]> {
  const client = createJsonClient(app, { name: 'product', url, timeoutMs: TIMEOUT_MS });
  const path = new URL('shops/lookup', url).pathname;
  let route: 'unknown' | 'served' | 'missing' = 'unknown';

  return async function lookUp(names) {
    const request = { method: 'POST', path, body: JSON.stringify(names), isRead: true };
    const { status, body } = await client.request(request);
    if (status === 200) {
      route = 'served';
      return (body as ShopsJson).map(
        (shop) => shop && { ...shop, currency: getCurrency(shop.currency) },
      );
    }
    if (route === 'served' || !NO_ROUTE.has(status)) {
      throw refuse('SUBGRAPH_UNAVAILABLE', `The product service answered with status ${status}.`);
    }
    if (route === 'unknown')
      app.log.warn(
        { status, path },
        'the product service names no shops, so only the default one is served',
      );
    route = 'missing';
    return names.map(() => null);
  };
}
