import { checkInput, readShopHandle, requireService, SHOP_HEADER } from '@pannier/graphql-server';
import type { ProfileJson, ShopsJson } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { ShopDirectory } from './directory.js';

const names = z.array(z.string('is not a handle or a domain'), 'is not a list');

/** How the other services learn of shops. */
export function registerShopRoutes(app: FastifyInstance, shops: ShopDirectory): void {
  // It tells nothing that a visit would not.
  app.post('/shops/lookup', { config: { isExempt: true } }, ({ body }): ShopsJson =>
    checkInput(names, body, 'body').map((name) => {
      const shop = shops.find(name);
      return shop ? { id: shop.id, currency: shop.currency.code, closed: shop.closed } : null;
    }),
  );

  app.get('/shop', async ({ headers }): Promise<ProfileJson> => {
    requireService(await app.service.authenticate(headers.authorization), 'read this');
    const shop = shops.require(readShopHandle(headers[SHOP_HEADER]));
    const { name, currency, domains, stripeAccount } = shop;
    return { name, currency: currency.code, domains, stripeAccount };
  });
}
