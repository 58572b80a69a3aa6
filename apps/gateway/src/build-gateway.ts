import fastifyCompress from '@fastify/compress';
import { buildService } from '@pannier/graphql-server';
import { servePages } from '@pannier/pages';
import { serveDemoPictures, storefront } from '@pannier/storefront';
import type { FastifyInstance } from 'fastify';
import { serveAdmin } from './admin/serve-admin.js';
import { serveApi } from './api/serve-api.js';
import { createRelay } from './relay/create-relay.js';
import { relayFiles } from './relay/relay-files.js';
import { relayPayments } from './relay/relay-payments.js';
import type { GatewaySettings } from './settings.js';
import { findPageOrigin } from './shops/page-origin.js';
import { ShopFinder } from './shops/shop-finder.js';
import { admitRequests } from './traffic/admit-requests.js';
import { allowOrigins } from './traffic/allow-origins.js';
import { guardMetrics } from './traffic/guard-metrics.js';

/** What a request meets, in order. The gateway needs no subgraph to be up, and does not listen yet. */
export function buildGateway(settings: GatewaySettings): Promise<FastifyInstance> {
  const exposure = {
    maxBodyBytes: settings.PANNIER_MAX_BODY_BYTES,
    trustedProxies: settings.PANNIER_TRUSTED_PROXIES,
    guardMetrics: guardMetrics(settings.PANNIER_METRICS_TOKEN),
  };
  return buildService({ name: 'gateway', settings, exposure }, async (app) => {
    // First, so that a page can read a 429 too.
    await allowOrigins(app, settings.PANNIER_CORS_ORIGINS, settings.PANNIER_RETURN_HEADERS);
    // Streams take their response over from Fastify, so no part of one waits in a compressor.
    await app.register(fastifyCompress, { encodings: ['br', 'gzip'], globalDecompression: false });
    const admission = await admitRequests(app, settings);
    const shops = new ShopFinder(app, settings.PANNIER_SHOP_DOMAIN);
    app.service.findShop = (handle, host) => shops.find(handle, host);
    const { endpoint: api, findUrl } = await serveApi(app, settings, admission, shops);
    await relayPayments(app, settings, createRelay(app, 'cart', findUrl));
    await relayFiles(app, settings, createRelay(app, 'product', findUrl));
    await serveDemoPictures(app);
    shops.onChange = await servePages(app, {
      api,
      theme: storefront,
      ownFolder: settings.PANNIER_PAGES_DIR,
      findOrigin: (request, shop) => findPageOrigin(request, shop, settings),
    });
    await serveAdmin(app, settings);
  });
}
