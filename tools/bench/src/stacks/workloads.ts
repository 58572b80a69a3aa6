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
  CUSTOMERS,
  LINES_IN_CART,
  productInLine,
  resetCheckoutCarts,
  shopDomain,
  type ShopSize,
} from './shop-data.js';

/** Gives the next request of a sample. */
export type Requests = () => BenchRequest;

export interface Workload {
  name: string;
  /** Whether the hand-written route can serve it. */
  readsCart?: true;
  /** Readies the data for a sample of this length. */
  begin(database: BenchDatabase, seconds: number): Promise<Requests>;
  /** Readies the data for a few requests that must get the same answers from every stack. */
  sample(database: BenchDatabase): Promise<BenchRequest[]>;
}

export const SAMPLES = 20;
export const MOST_CHECKOUTS_IN_SECOND = 4000;

export const cartQuery: Workload = {
  name: 'Cart query',
  readsCart: true,
  begin: ({ size }) => Promise.resolve(() => readCart(cartId(randomInt(size.carts)))),
  sample: () => Promise.resolve(sampleOf((cart) => readCart(cartId(cart)))),
};

/** Each shop is reached by a domain of its own. One that no shop has leads to the default shop. */
export const shopCartQuery: Workload = {
  name: 'Cart query on random shops',
  begin: ({ size }) => Promise.resolve(() => inShopOfCart(randomInt(size.carts), size)),
  sample: ({ size }) => Promise.resolve(sampleOf((cart) => inShopOfCart(cart, size))),
};

const customerCartQuery: Workload = {
  name: 'Cart query, 1,000 signed-in customers',
  readsCart: true,
  begin: async () => pickFrom(await signedIn(CUSTOMERS)),
  sample: () => signedIn(SAMPLES),
};

const productPage: Workload = {
  name: 'Page of 50 products with SKUs',
  begin: ({ cursors }) => Promise.resolve(pickFrom(cursors.map(pageAfter))),
  sample: ({ cursors }) => Promise.resolve(cursors.slice(0, SAMPLES).map(pageAfter)),
};

/** It adds to a line that the cart has, so that carts keep their size from sample to sample. */
const addToCart: Workload = {
  name: 'Add to cart',
  begin: (database) =>
    Promise.resolve(() => {
      const cart = randomInt(database.size.carts);
      return addition(cartId(cart), productInLine(cart, randomInt(LINES_IN_CART), database.size));
    }),
  async sample({ client, size }) {
    await resetCheckoutCarts(client, SAMPLES, size);
    return sampleOf((cart) => addition(checkoutCartId(cart), cart));
  },
};

const checkout: Workload = {
  name: 'Checkout',
  async begin({ client, size }, seconds) {
    const count = Math.ceil(seconds * MOST_CHECKOUTS_IN_SECOND);
    await resetCheckoutCarts(client, count, size);
    // Past the last cart come errors, and never the cheap repeat of a checkout.
    let next = 0;
    return () => checkoutOf(next++);
  },
  async sample({ client, size }) {
    await resetCheckoutCarts(client, SAMPLES, size);
    return sampleOf(checkoutOf);
  },
};

/** Reads come first, while no write has left dead rows behind. */
export const workloads = [cartQuery, customerCartQuery, productPage, addToCart, checkout];

function inShopOfCart(cart: number, { shops = 1 }: ShopSize): BenchRequest {
  return { ...readCart(cartId(cart)), host: shopDomain(cart % shops) };
}

async function signedIn(customers: number): Promise<BenchRequest[]> {
  const tokens = await signIn(customers);
  return tokens.map((authorization, number) => ({
    ...readCart(customerCartId(number)),
    authorization,
  }));
}

export function sampleOf(request: (number: number) => BenchRequest): BenchRequest[] {
  return Array.from({ length: SAMPLES }, (_, number) => request(number));
}

function pickFrom(requests: BenchRequest[]): Requests {
  return () => requests[randomInt(requests.length)] as BenchRequest;
}
