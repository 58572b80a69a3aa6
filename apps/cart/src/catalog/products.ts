import type { Caller } from '@pannier/graphql-server';
import { type Amount, type Currency, parseAmount } from '@pannier/money';
import type { ProductService } from './product-service.js';

export interface Sku {
  readonly id: string;
  readonly code: string;
  readonly price: Amount;
  /** How many units can be sold: `Infinity` when the stock is no limit. */
  readonly sellable: number;
}

export interface Product {
  readonly id: string;
  readonly title: string;
  readonly skus: readonly Sku[];
}

interface SkuJson {
  id: string;
  code: string;
  price: number;
  stock: number | null;
  sellsPastZero: boolean;
}

interface ProductsJson {
  currency: string;
  products: { id: string; title?: string; skus?: SkuJson[] }[];
}

export const MAX_PRODUCTS_IN_CALL = 250;

/** Anything else could break the URL, and with it the batch of other shoppers. */
const POSSIBLE_ID = /^[\w-]{1,48}$/;

/**
 * Gives the named fields of those products that are for sale, as they are now. It asks with no
 * token, so hidden products and SKUs are left out whoever the shopper is.
 */
export async function fetchProducts(
  productService: ProductService,
  ids: readonly string[],
  fields: Iterable<keyof Product>,
  caller?: Caller,
): Promise<Map<string, Partial<Product>>> {
  const possibleIds = ids.filter((id) => POSSIBLE_ID.test(id));
  if (possibleIds.length === 0) return new Map();

  const answer = await productService.call<ProductsJson>({
    method: 'GET',
    path: `/products?ids=${possibleIds.join()}&include=${[...fields].join()}`,
    headers: { 'cache-control': 'no-cache' },
    isRead: true,
    caller,
  });
  const { currency } = productService;
  if (answer.currency !== currency.code) {
    throw new Error(`Products are priced in ${answer.currency}, but carts in ${currency.code}.`);
  }
  return new Map(
    answer.products.map(({ id, title, skus }) => [
      id,
      { id, title, skus: skus?.map((sku) => toSku(sku, currency)) },
    ]),
  );
}

function toSku({ id, code, price, stock, sellsPastZero }: SkuJson, currency: Currency): Sku {
  const sellable = stock === null || sellsPastZero ? Infinity : stock;
  return { id, code, price: parseAmount(price, currency), sellable };
}
