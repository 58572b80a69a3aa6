import { randomInt } from 'node:crypto';
import type { BenchDatabase } from './database.js';
import {
  addition,
  type BenchRequest,
  checkoutOf,
  pageAfter,
  readCart,
  signIn,
} from './requests.js';
import {
  cartId,
  checkoutCartId,
  customerCartId,
  LINES_IN_CART,
  resetCheckoutCarts,
  shopHandle,
} from './shop-data.js';
import { MOST_CHECKOUTS_IN_SECOND, sampleOf, SAMPLES, type Workload } from './workloads.js';

const SHOPS = 1000;
const CARTS_IN_SHOP = 10;

/** Each shop has 100 products, and one customer. It all takes several times the value cache. */
export const MIXED_SIZE = {
  shops: SHOPS,
  carts: SHOPS * CARTS_IN_SHOP,
  products: SHOPS * CARTS_IN_SHOP * LINES_IN_CART,
};

/** 45% pages, 40% carts, 10% additions and 5% checkouts. A third of the requests are signed in. */
export const mixed: Workload = {
  name: 'Mixed, on 1,000 shops',
  async begin(database, seconds) {
    const count = Math.ceil((seconds * MOST_CHECKOUTS_IN_SECOND) / 10);
    await resetCheckoutCarts(database.client, count, MIXED_SIZE);
    const tokens = await signIn(SHOPS);
    let checkouts = 0;

    return function next() {
      const dice = randomInt(100);
      const isSignedIn = randomInt(3) === 0;
      const cart = dice < 95 ? pickShop() + SHOPS * randomInt(CARTS_IN_SHOP) : checkouts++;
      const shop = cart % SHOPS;
      const id = isSignedIn ? customerCartId(shop) : cartId(cart);
      const product = (isSignedIn ? shop : cart) * LINES_IN_CART + randomInt(LINES_IN_CART);

      function choose(): BenchRequest {
        if (dice < 45) return pageOf(database, shop, dice % 3 === 0);
        if (dice < 85) return readCart(id);
        return dice < 95 ? addition(id, product) : checkoutOf(cart);
      }
      const authorization = isSignedIn ? tokens[shop] : undefined;
      return { ...choose(), shop: shopHandle(shop), authorization };
    };
  },
  async sample(database) {
    await resetCheckoutCarts(database.client, SAMPLES, MIXED_SIZE);
    const kinds = [
      (shop: number) => pageOf(database, shop, shop % 2 === 0),
      (shop: number) => readCart(cartId(shop)),
      (shop: number) => addition(checkoutCartId(shop), shop * LINES_IN_CART),
      checkoutOf,
    ];
    return kinds.flatMap((kind) => sampleOf((shop) => ({ ...kind(shop), shop: shopHandle(shop) })));
  },
};

/** A tenth of the shops get nearly half of the visits. */
function pickShop(): number {
  return Math.floor(SHOPS * Math.random() ** 3);
}

function pageOf({ cursors }: BenchDatabase, shop: number, isSecond: boolean): BenchRequest {
  return pageAfter(isSecond ? cursors[shop] : undefined);
}
