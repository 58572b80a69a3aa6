import { refuse } from '@pannier/graphql-server';
import type { Product, Sku } from '../catalog/products.js';
import { refuseShortage } from '../catalog/shortage.js';
import { type CartItem, subTotal } from './cart.js';

const MAX_LINES = 250;
const MAX_QUANTITY = 999;

export type ItemProblem = 'PRICE_CHANGED' | 'OUT_OF_STOCK' | 'UNAVAILABLE';

export function checkQuantity(quantity: number, least: number): void {
  if (quantity >= least && quantity <= MAX_QUANTITY) return;
  const message = `The quantity should be from ${least} to ${MAX_QUANTITY}, but it is ${quantity}.`;
  throw refuse('BAD_USER_INPUT', message);
}

/** A product with a single SKU needs no `skuId`. */
export function chooseSku({ title, skus }: Product, skuId: string | null | undefined): Sku {
  if (skuId == null && skus.length > 1) {
    throw refuse('BAD_USER_INPUT', `"${title}" has ${skus.length} SKUs. Name one with "skuId".`);
  }
  const sku = skus.find(({ id }) => skuId == null || id === skuId);
  if (sku) return sku;
  const which = skuId == null ? '' : ` with the id "${skuId}"`;
  throw refuse('NOT_FOUND', `"${title}" has no SKU${which} for sale.`);
}

export function findItem(items: readonly CartItem[], skuId: string): CartItem | undefined {
  return items.find((item) => item.skuId === skuId);
}

/** The items with this SKU's line at this quantity and at today's price, if the rules allow it. */
export function putItem(
  items: readonly CartItem[],
  product: Product,
  sku: Sku,
  quantity: number,
): CartItem[] {
  const before = findItem(items, sku.id);
  if (!before && items.length >= MAX_LINES) {
    throw refuse('BAD_USER_INPUT', `A cart holds at most ${MAX_LINES} lines.`);
  }
  if (quantity > MAX_QUANTITY) {
    const message = `A line holds at most ${MAX_QUANTITY} units, and this would make ${quantity}.`;
    throw refuse('BAD_USER_INPUT', message);
  }
  // Lowering a line is a step towards a cart that can be bought, so the stock never prevents it.
  if (quantity > (before?.quantity ?? 0) && quantity > sku.sellable) {
    const { id: skuId, code, sellable: stock } = sku;
    throw refuseShortage({ title: product.title, skuId, code, stock, quantity });
  }

  const { id: productId, taxClass } = product;
  const item = { productId, skuId: sku.id, quantity, unitPrice: sku.price, taxClass };
  const next = before ? items.with(items.indexOf(before), item) : [...items, item];
  // This throws for a total of too many digits, which would make the cart unreadable.
  subTotal(next);
  return next;
}

/** The gravest of the reasons for which checkout would refuse this line. */
export function findProblem(
  item: CartItem,
  product: Omit<Product, 'title'> | null,
): ItemProblem | null {
  const sku = product?.skus.find(({ id }) => id === item.skuId);
  if (!sku) return 'UNAVAILABLE';
  if (item.quantity > sku.sellable) return 'OUT_OF_STOCK';
  return item.unitPrice === sku.price && item.taxClass === product?.taxClass
    ? null
    : 'PRICE_CHANGED';
}
