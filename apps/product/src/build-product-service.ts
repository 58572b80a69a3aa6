import {
  attachDatabase,
  buildService,
  countLoads,
  createMutex,
  instrumentLoaders,
  readTypeDefs,
  serveSubgraph,
  startJobs,
} from '@pannier/graphql-server';
import { bigDecimalScalar } from '@pannier/money';
import type { FastifyInstance } from 'fastify';
import { openProductCache } from './cache/product-cache.js';
import { openCatalog } from './catalog/open-catalog.js';
import { createCatalogWriter } from './catalog/writer.js';
import { Context, type Service } from './context.js';
import { registerExportRoute } from './export/routes.js';
import { domainResolvers } from './generated/domains.js';
import { registerImportRoute } from './import/runs/routes.js';
import { createImportRunner } from './import/runs/runner.js';
import { removeOldImports } from './import/runs/uploads.js';
import { loaderNames } from './loaders.js';
import { registerPictureRoutes } from './pictures/routes.js';
import { sweepPictures } from './pictures/sweep-pictures.js';
import { registerProductRoutes } from './rest/routes.js';
import type { ProductSettings } from './settings.js';
import { ShopDirectory } from './shop/directory.js';
import { registerShopRoutes } from './shop/routes.js';
import { removeOldReservations } from './stock/reservations.js';
import { registerStockRoutes } from './stock/routes.js';

const exampleQuery = `{
  products(first: 5, sort: PRICE_ASC) {
    nodes {
      title
      price
      skus {
        code
        available
      }
    }
  }
}
`;

/** The share of the connections that one shop's writes may hold. */
const SHOP_SHARE = 3 / 4;

/** The product subgraph and its REST routes, over a database that it brings up to date. */
export function buildProductService(settings: ProductSettings): Promise<FastifyInstance> {
  return buildService({ name: 'product', settings }, (app) => serveCatalog(app, settings));
}

async function serveCatalog(app: FastifyInstance, settings: ProductSettings): Promise<void> {
  const { database, listener, currency } = await attachDatabase(app, settings, openCatalog);
  const shops = new ShopDirectory({ name: settings.PANNIER_SHOP_NAME, currency });
  await shops.follow(listener, database.sql);
  app.service.findShop = (handle) => shops.require(handle);

  const withConnection = createMutex(
    Math.floor(settings.PANNIER_DATABASE_CONNECTIONS * SHOP_SHARE),
  );
  const cache = settings.PANNIER_VALUE_CACHE
    ? await openProductCache(app, settings, database.sql, listener)
    : undefined;
  const service: Service = {
    shops,
    database,
    cache,
    writer: createCatalogWriter(withConnection, (change) => cache?.record(change)),
    runImport: createImportRunner(app, database.url),
    withConnection,
    instrumentationFor: instrumentLoaders(app),
    statisticsFor: countLoads(app),
  };

  loaderNames.forEach(service.statisticsFor);
  registerShopRoutes(app, shops);
  registerProductRoutes(app, service);
  registerStockRoutes(app, service);
  await registerPictureRoutes(app, service, settings.PANNIER_DATABASE_CONNECTIONS);
  await registerImportRoute(app, database.sql);
  registerExportRoute(app, database.url);
  await serveSubgraph(app, {
    typeDefs: await readTypeDefs(new URL('.', import.meta.url)),
    resolvers: [{ BigDecimal: bigDecimalScalar }, ...domainResolvers],
    createContext: (caller) => new Context(service, caller),
    exampleQuery,
    // The generated types see to it, and each `Int` is an `integer` column or a count.
    hasTypedLeaves: true,
  });
  startJobs(app, [
    {
      name: 'remove old reservations',
      pauseMs: 60_000,
      batchSize: 2000,
      run: (limit) => removeOldReservations(database.sql, limit),
    },
    {
      name: 'remove unused pictures',
      pauseMs: 60_000,
      batchSize: 1,
      run: () => sweepPictures(database.sql),
    },
    {
      name: 'remove old imports',
      pauseMs: 600_000,
      batchSize: 1,
      run: (limit) => removeOldImports(database.sql, limit),
    },
  ]);
}
