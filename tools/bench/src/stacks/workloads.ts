import { randomInt } from 'node:crypto';
import { testToken } from '@pannier/e2e';
import type { BenchDatabase } from './database.js';
import {
  cartId,
  checkoutCartId,
  customerCartId,
  CUSTOMERS,
  LINES_IN_CART,
  productId,
  productInLine,
  resetCheckoutCarts,
  shopDomain,
  type ShopSize,
  skuId,
} from './shop-data.js';

export interface BenchRequest {
  body: string;
  authorization?: string;
  host?: string;
}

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

const CART = `{ items { product { title price sku images(limit: 1) } quantity total } subTotal }`;
const CART_QUERY = `query Cart($id: ID!) { cart(id: $id) ${CART} }`;
const PAGE_QUERY = `query Page($after: String) {
  products(first: 50, after: $after) {
    nodes { id title price thumbnail skus { id code price available options { key value } } }
    pageInfo { hasNextPage }
  }
}`;
const ADD_MUTATION = `mutation Add($cartId: ID!, $productId: ID!, $skuId: ID) {
  addProductToCart(cartId: $cartId, productId: $productId, skuId: $skuId) ${CART}
}`;
const CHECKOUT_MUTATION = `mutation Checkout($input: CheckoutInput!) {
  checkout(input: $input) { status price orderLines { productName skuName quantity total } }
}`;

const SAMPLES = 20;
const MOST_CHECKOUTS_IN_SECOND = 2000;

export const cartQuery: Workload = {
  name: 'Cart query',
  readsCart: true,
  begin: ({ size }) =>
    Promise.resolve(() => post(CART_QUERY, { id: cartId(randomInt(size.carts)) })),
  sample: () => Promise.resolve(sampleOf((cart) => post(CART_QUERY, { id: cartId(cart) }))),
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

function post(query: string, variables: object): BenchRequest {
  return { body: JSON.stringify({ query, variables }) };
}

function inShopOfCart(cart: number, { shops = 1 }: ShopSize): BenchRequest {
  return { ...post(CART_QUERY, { id: cartId(cart) }), host: shopDomain(cart % shops) };
}

function signedIn(customers: number): Promise<BenchRequest[]> {
  const requests = Array.from({ length: customers }, async (_, number) => ({
    ...post(CART_QUERY, { id: customerCartId(number) }),
    authorization: `Bearer ${await testToken({ sub: `customer-${number}` })}`,
  }));
  return Promise.all(requests);
}

function pageAfter(after: string): BenchRequest {
  return post(PAGE_QUERY, { after });
}

function addition(cart: string, product: number): BenchRequest {
  return post(ADD_MUTATION, { cartId: cart, productId: productId(product), skuId: skuId(product) });
}

function checkoutOf(cart: number): BenchRequest {
  const input = { cartId: checkoutCartId(cart), userName: 'A shopper', address: '1 High Street' };
  return post(CHECKOUT_MUTATION, { input });
}

function sampleOf(request: (number: number) => BenchRequest): BenchRequest[] {
  return Array.from({ length: SAMPLES }, (_, number) => request(number));
}

function pickFrom(requests: BenchRequest[]): Requests {
  return () => requests[randomInt(requests.length)] as BenchRequest;
}
