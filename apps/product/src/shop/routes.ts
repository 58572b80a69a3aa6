import { checkInput } from '@pannier/graphql-server';
import type { ShopsJson } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { ShopDirectory } from './directory.js';

const names = z.array(z.string('is not a handle or a domain'), 'is not a list');

/** How the other services learn of shops. It tells nothing that a visit would not. */
export function registerShopRoutes(app: FastifyInstance, shops: ShopDirectory): void {
  app.post('/shops/lookup', { config: { isExempt: true } }, ({ body }): ShopsJson =>
    checkInput(names, body, 'body').map((name) => {
      const shop = shops.find(name);
      return shop ? { id: shop.id, currency: shop.currency.code, closed: shop.closed } : null;
    }),
  );
}
