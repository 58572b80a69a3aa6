import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { TestDatabase } from '@pannier/testing';
import { type Client, fixturePath, startShop, tenantOf, testToken } from '../harness/index.js';

/** What the first release stores, as its API showed it. New fields do not belong here. */
const EVERYTHING = `{
  shop { currency }
  categories { id name products { totalCount nodes { id } } }
  found: products(search: "creme") { nodes { id } }
  products(includeHidden: true, sort: PRICE_ASC) {
    nodes {
      id handle title description price sku images hidden
      categories { id }
      skus { id code options { key value } price compareAtPrice stock available }
    }
  }
  orders {
    nodes {
      id status userName userMobile address price createTime purchaseTime finishTime
      orderLines { productId skuId productName skuName quantity price total }
    }
  }
}`;
const CART = `query ($id: ID!) {
  cart(id: $id) { id subTotal order { id } items { skuId quantity unitPrice problem } }
}`;

/** The fixtures' unpaid orders and guests' carts must not expire. */
const TEN_YEARS = String(3650 * 24 * 60 * 60);

/** Starts today's services on a database, which migrates it, and lends their gateway. */
export async function withShop<Result>(
  database: TestDatabase,
  use: (shop: Client) => Promise<Result>,
): Promise<Result> {
  const env = { PANNIER_UNPAID_ORDER_SECONDS: TEN_YEARS, PANNIER_GUEST_CART_SECONDS: TEN_YEARS };
  const shop = await startShop({ database, env });
  try {
    return await use(shop);
  } finally {
    await shop.close();
  }
}

/** Reads all that a database of 0.1.0 holds through the public API. */
export function readWholeShop(database: TestDatabase): Promise<object> {
  return withShop(database, async (shop) => {
    const admin = { token: await testToken({ admin: true }) };
    const carts = await database.query<{ id: string }>('select id from cart.carts order by id');
    return {
      ...(await shop.data(EVERYTHING, {}, admin)),
      carts: await Promise.all(carts.map(async (id) => (await shop.data(CART, id, admin)).cart)),
    };
  });
}

/** Asks each shop a later release's own query, with its open cart, and fetches its pictures. */
export async function readShops(database: TestDatabase, release: string): Promise<object> {
  const query = await readFile(fixturePath(`${release}.graphql`), 'utf8');
  const carts = await database.query<{ handle: string; cartId: string }>(
    'select shop_id as handle, id as "cartId" from cart.carts where order_id is null order by 1',
  );
  return withShop(database, async (gateway) => {
    const shops: Record<string, object> = {};
    for (const { handle, cartId } of carts) {
      const tenant = await tenantOf(gateway, handle);
      const data = await tenant.data(query, { cartId }, { token: tenant.admin });
      const pictures: Record<string, string> = {};
      for (const path of JSON.stringify(data).match(/\/_pannier\/pictures\/[^"]+/g) ?? []) {
        const bytes = await (await fetch(gateway.url + path)).arrayBuffer();
        pictures[path] = createHash('sha256').update(new Uint8Array(bytes)).digest('hex');
      }
      shops[handle] = { ...data, pictures };
    }
    return shops;
  });
}
