import { toKey } from '@pannier/database';
import { type Caller, DEFAULT_SHOP, STANDARD_TAX_CLASS } from '@pannier/graphql-server';
import { SharedBatches, type SharedEnvironment } from '@pannier/loader';
import { type Amount, type Currency, parseAmount } from '@pannier/money';
import type { Context } from '../context.js';
import { shareBatches } from '../loaders.js';
import type { Sql } from '../sql.js';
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
  /** It comes unasked, and is left out for the standard one. */
  readonly taxClass?: string;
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
  products: { id: string; title?: string; taxClass?: string; skus?: SkuJson[] }[];
}

interface ProductKey {
  readonly id: string;
  /** Its shop is the product's. A call that serves several requests carries the first one's id. */
  readonly caller: Caller;
}

/** Anything else could break the URL, and with it the batch of other shoppers. */
const POSSIBLE_ID = /^[\w-]{1,48}$/;
/** With the headers, it is within what Node takes. */
const MAX_PATH_LENGTH = 12_500;

const productLoader = shareBatches((options, { productService }) => {
  const limits = { maxConcurrency: 2, maxBatchSize: 250 };
  return new SharedBatches(
    (keys: readonly ProductKey[], { fields }: SharedEnvironment<ProductKey, Sql>) =>
      fetchProducts(productService, keys, fields ?? []),
    { ...options, ...limits, name: 'products', cacheKeyFn: nameOf, selectFields: true },
  );
});

/** Null when the product is not for sale. */
export function findProduct<Field extends keyof Product>(
  context: Context,
  id: string,
  fields: readonly Field[],
): Promise<Pick<Product, 'id' | 'taxClass' | Field> | null> {
  if (!POSSIBLE_ID.test(id)) return Promise.resolve(null);
  const { caller } = context;
  return productLoader(context).load({ id, caller }, fields) as Promise<Product | null>;
}

/**
 * Gives the named fields of the products as they are now. It does not ask with the shopper's
 * token, so hidden products and SKUs are left out whoever that is.
 */
async function fetchProducts(
  productService: ProductService,
  keys: readonly ProductKey[],
  fields: Iterable<string>,
): Promise<(Partial<Product> | null)[]> {
  const path = `/products?ids=${keys.map(nameOf).join()}&include=${[...fields].join()}`;
  if (path.length > MAX_PATH_LENGTH) {
    const halves = [keys.slice(0, keys.length >> 1), keys.slice(keys.length >> 1)];
    return (
      await Promise.all(halves.map((half) => fetchProducts(productService, half, fields)))
    ).flat();
  }
  const answer = await productService.call<ProductsJson>({
    method: 'GET',
    path,
    headers: { 'cache-control': 'no-cache' },
    isRead: true,
    caller: keys[0]?.caller,
    // One request's leaving must not cancel a call that others wait for.
    until: null,
  });
  const { currency } = productService;
  if (answer.currency !== currency.code) {
    throw new Error(`Products are priced in ${answer.currency}, but carts in ${currency.code}.`);
  }
  const found = new Map(answer.products.map((product) => [product.id, product]));
  return keys.map((key) => {
    const product = found.get(nameOf(key));
    const skus = product?.skus?.map((sku) => toSku(sku, key.caller.currency));
    const taxClass = product?.taxClass === STANDARD_TAX_CLASS ? undefined : product?.taxClass;
    return product ? { ...product, id: key.id, skus, taxClass } : null;
  });
}

/** What a call, which is the default shop's, asks for a product by. */
function nameOf({ id, caller: { shop } }: ProductKey): string {
  return shop.id === DEFAULT_SHOP ? id : toKey(shop.id, id);
}

function toSku({ id, code, price, stock, sellsPastZero }: SkuJson, currency: Currency): Sku {
  const sellable = stock === null || sellsPastZero ? Infinity : stock;
  return { id, code, price: parseAmount(price, currency), sellable };
}
