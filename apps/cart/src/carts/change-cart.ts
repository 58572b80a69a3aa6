import { toKey } from '@pannier/database';
import { refuse } from '@pannier/graphql-server';
import { findProduct, type Product } from '../catalog/products.js';
import type { Context } from '../context.js';
import type { Cart, CartChange, CartItem } from './cart.js';
import { requireCart } from './find-cart.js';
import { checkQuantity, chooseSku, findItem, putItem } from './item-rules.js';
import { type CartContent, replaceContent } from './store.js';

interface Addition {
  cartId: string;
  productId: string;
  skuId?: string | null;
  quantity?: number | null;
}

export async function addProductToCart(context: Context, addition: Addition): Promise<Cart> {
  const quantity = addition.quantity ?? 1;
  checkQuantity(quantity, 1);
  const cart = await requireOpenCart(context, addition.cartId);
  const product = await requireProduct(context, addition.productId);
  const sku = chooseSku(product, addition.skuId);

  return changeCart(context, cart, 'PRODUCT_ADDED', ({ items }) => ({
    items: putItem(items, product, sku, quantity + (findItem(items, sku.id)?.quantity ?? 0)),
  }));
}

export async function setCartItemQuantity(
  context: Context,
  { cartId, skuId, quantity }: { cartId: string; skuId: string; quantity: number },
): Promise<Cart> {
  checkQuantity(quantity, 0);
  const cart = await requireOpenCart(context, cartId);
  const { productId } = requireItem(cart.items, skuId);
  if (quantity === 0) {
    return changeCart(context, cart, 'QUANTITY_SET', ({ items }) => ({
      items: items.filter((item) => item.skuId !== skuId),
    }));
  }

  const product = await requireProduct(context, productId);
  const sku = chooseSku(product, skuId);
  return changeCart(context, cart, 'QUANTITY_SET', ({ items }) => {
    requireItem(items, skuId);
    return { items: putItem(items, product, sku, quantity) };
  });
}

/**
 * Applies `change` to the latest version of the cart, starting over when another change got there
 * first. The version makes that correct across replicas by itself. The mutex only keeps the
 * requests of one replica from defeating each other.
 */
export function changeCart(
  context: Context,
  known: Cart,
  kind: CartChange,
  change: (cart: Cart) => CartContent | Promise<CartContent>,
): Promise<Cart> {
  return context.service.withCartLock(toKey(known.shopId, known.id), async () => {
    for (let cart = known; ; cart = await requireOpenCart(context, known.id)) {
      const changed = await replaceContent(context, cart, await change(cart), kind);
      if (changed) return changed;
    }
  });
}

export async function requireOpenCart(context: Context, id: string): Promise<Cart> {
  return requireOpen(await requireCart(context, id));
}

export function requireOpen(cart: Cart): Cart {
  if (cart.orderId !== null) {
    throw refuse('INVALID_STATE', 'This cart was checked out, and no longer changes.');
  }
  if (cart.attemptId !== null) {
    throw refuse('INVALID_STATE', 'This cart is being checked out, and cannot change meanwhile.');
  }
  return cart;
}

async function requireProduct(context: Context, id: string): Promise<Product> {
  const product = await findProduct(context, id, ['title', 'skus']);
  if (!product) throw refuse('NOT_FOUND', `No product with the id "${id}" is for sale.`);
  return product;
}

function requireItem(items: readonly CartItem[], skuId: string): CartItem {
  const item = findItem(items, skuId);
  if (!item) throw refuse('NOT_FOUND', `This cart has no line for the SKU "${skuId}".`);
  return item;
}
