import { testToken } from '@pannier/e2e';
import { checkoutCartId, productId, skuId } from './shop-data.js';

export interface BenchRequest {
  body: string;
  authorization?: string;
  host?: string;
  /** A handle, for the header that names the shop. */
  shop?: string;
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

export function readCart(id: string): BenchRequest {
  return post(CART_QUERY, { id });
}

export function pageAfter(after: string | undefined): BenchRequest {
  return post(PAGE_QUERY, { after });
}

export function addition(cart: string, product: number): BenchRequest {
  return post(ADD_MUTATION, { cartId: cart, productId: productId(product), skuId: skuId(product) });
}

export function checkoutOf(cart: number): BenchRequest {
  const input = { cartId: checkoutCartId(cart), userName: 'A shopper', address: '1 High Street' };
  return post(CHECKOUT_MUTATION, { input });
}

/** The `Authorization` of each of so many customers. */
export function signIn(customers: number): Promise<string[]> {
  const headers = Array.from(
    { length: customers },
    async (_, number) => `Bearer ${await testToken({ sub: `customer-${number}` })}`,
  );
  return Promise.all(headers);
}

function post(query: string, variables: object): BenchRequest {
  return { body: JSON.stringify({ query, variables }) };
}
