import {
  attachDatabase,
  buildService,
  createMutex,
  dateTimeScalar,
  DEFAULT_SHOP,
  instrumentLoaders,
  readTypeDefs,
  RemoteShops,
  serveSubgraph,
  startJobs,
} from '@pannier/graphql-server';
import { bigDecimalScalar } from '@pannier/money';
import type { FastifyInstance } from 'fastify';
import { cartsTable } from './carts/store.js';
import { connectProductService } from './catalog/product-service.js';
import { type CartService, createContext } from './context.js';
import { openCartDatabase } from './database.js';
import { openFeed } from './events/feed.js';
import { domainResolvers } from './generated/domains.js';
import { listJobs } from './jobs.js';
import { createNoticeJob } from './notices/send-notices.js';
import { ordersTable } from './orders/store.js';
import { openProviders } from './payments/open-providers.js';
import { servePaymentRoutes } from './payments/routes.js';
import { allowsTestPayments } from './payments/test-provider.js';
import type { CartSettings } from './settings.js';

const EXAMPLE_QUERY = `{
  cart(id: 1) {
    items {
      skuId
      quantity
      unitPrice
      total
    }
    subTotal
  }
}
`;

/** The cart subgraph, migrated and with its jobs running, but not yet listening. */
export function buildCartService(settings: CartSettings): Promise<FastifyInstance> {
  return buildService({ name: 'cart', settings }, (app) => serveCarts(app, settings));
}

async function serveCarts(app: FastifyInstance, settings: CartSettings): Promise<void> {
  const { database, listener, currency } = await attachDatabase(app, settings, openCartDatabase);
  const { sql } = database;
  const instrumentationFor = instrumentLoaders(app);
  const productService = connectProductService(app, settings, currency, instrumentationFor());

  const shops = new RemoteShops(app, settings.PANNIER_PRODUCT_URL);
  const defaultShop = { id: DEFAULT_SHOP, closed: false, currency };
  app.service.findShop = (handle = DEFAULT_SHOP) =>
    handle === DEFAULT_SHOP ? defaultShop : shops.require(handle);

  const allowsTests = await allowsTestPayments(settings, sql);
  const service: CartService = {
    settings,
    log: app.log,
    productService,
    providers: await openProviders(settings, allowsTests),
    database,
    instrumentationFor,
    withCartLock: createMutex(),
    cartFeed: await openFeed(app, { sql, listener, table: cartsTable }),
    orderFeed: await openFeed(app, { sql, listener, table: ordersTable }),
  };
  const scalars = { BigDecimal: bigDecimalScalar, DateTime: dateTimeScalar };
  await serveSubgraph(app, {
    typeDefs: await readTypeDefs(new URL('.', import.meta.url)),
    resolvers: [scalars, ...domainResolvers],
    createContext: (caller) => createContext(service, caller),
    exampleQuery: EXAMPLE_QUERY,
  });
  await servePaymentRoutes(app, service, allowsTests);

  startJobs(app, [...listJobs(service), await createNoticeJob(app, service)]);
}
