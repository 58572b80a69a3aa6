import { setTimeout as sleep } from 'node:timers/promises';
import { type Client, testToken } from '../harness/index.js';

export interface TestProduct {
  id: string;
  skus: [{ id: string }];
}

export interface Shoppers {
  /** The ids of what a gateway confirmed. */
  acknowledged: { filledCarts: string[]; orders: string[] };
  failures: unknown[];
  stop(): Promise<void>;
}

const SHOPPERS_PER_GATEWAY = 2;
const MAX_VISITS = 2000;

/** Makes a product with one SKU, or changes the one given. */
export async function saveProduct(
  gateway: Client,
  sku: { price: number; stock?: number },
  existing?: TestProduct,
): Promise<TestProduct> {
  const data = await gateway.data<{ saveProduct: TestProduct }>(
    'mutation ($input: ProductInput!) { saveProduct(input: $input) { id skus { id } } }',
    { input: { id: existing?.id, title: 'Yo-yo', skus: [{ id: existing?.skus[0].id, ...sku }] } },
    { token: await testToken({ admin: true }) },
  );
  return data.saveProduct;
}

export async function createCart(gateway: Client): Promise<string> {
  const data = await gateway.data<{ createCart: { id: string } }>('mutation { createCart { id } }');
  return data.createCart.id;
}

export async function addToCart(
  gateway: Client,
  cartId: string,
  product: TestProduct,
): Promise<void> {
  await gateway.data(
    'mutation ($cartId: ID!, $productId: ID!) { addProductToCart(cartId: $cartId, productId: $productId) { id } }',
    { cartId, productId: product.id },
  );
}

async function checkOut(gateway: Client, cartId: string): Promise<string> {
  const data = await gateway.data<{ checkout: { id: string } }>(
    'mutation ($input: CheckoutInput!) { checkout(input: $input) { id } }',
    { input: { cartId, userName: 'Ada', address: '1 Toy Lane' } },
  );
  return data.checkout.id;
}

/** Shoppers who buy the product again and again, and start over when a step fails. */
export function startShoppers(gateways: Client[], product: TestProduct): Shoppers {
  const acknowledged: Shoppers['acknowledged'] = { filledCarts: [], orders: [] };
  const failures: unknown[] = [];
  let isOpen = true;

  async function buy(gateway: Client): Promise<void> {
    const cartId = await createCart(gateway);
    await addToCart(gateway, cartId, product);
    acknowledged.filledCarts.push(cartId);
    await gateway.data(`{ cart(id: "${cartId}") { items { product { title } } subTotal } }`);
    acknowledged.orders.push(await checkOut(gateway, cartId));
  }

  async function keepBuying(gateway: Client): Promise<void> {
    for (let visit = 0; isOpen && visit < MAX_VISITS; visit++) {
      // The pause leaves a small machine the time to restart a service.
      await Promise.all([buy(gateway).catch((error) => failures.push(error)), sleep(200)]);
    }
  }

  const shopping = gateways.flatMap((gateway) =>
    Array.from({ length: SHOPPERS_PER_GATEWAY }, () => keepBuying(gateway)),
  );
  return {
    acknowledged,
    failures,
    async stop() {
      isOpen = false;
      await Promise.all(shopping);
    },
  };
}
