import { refuse } from '@pannier/graphql-server';
import { MAX_AMOUNT } from '@pannier/money';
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

/** Adds as much of each offered line as the limits allow, at its price, and gives what is `left`. */
export function mergeItems(
  own: readonly CartItem[],
  offered: readonly CartItem[],
): { items: readonly CartItem[]; left: CartItem[] } {
  let items = own;
  const left: CartItem[] = [];
  for (const item of offered) {
    const before = findItem(items, item.skuId);
    const held = before?.quantity ?? 0;
    const others = items.filter((other) => other !== before);
    const payable = Math.floor((MAX_AMOUNT - subTotal(others)) / Math.max(item.unitPrice, 1));
    const most = others.length < MAX_LINES ? Math.min(MAX_QUANTITY, payable) : 0;
    const moved = Math.max(Math.min(item.quantity, most - held), 0);
    if (moved < item.quantity) left.push({ ...item, quantity: item.quantity - moved });
    if (moved === 0) continue;
    const merged = { ...item, quantity: held + moved };
    items = before ? items.with(items.indexOf(before), merged) : [...items, merged];
  }
  return { items, left };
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
