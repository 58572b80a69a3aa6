import { toKey } from '@pannier/database';
import { refuse, refuseUnknown } from '@pannier/graphql-server';
import { sql } from 'kysely';
import type { Context } from '../context.js';
import { selectById } from '../select-rows.js';
import type { RowKey, Sql } from '../sql.js';
import type { Cart, CartItem } from './cart.js';
import { requireOpen } from './change-cart.js';
import { DEMO_CART_ID } from './demo-cart.js';
import { requireCart } from './find-cart.js';
import { findItem, mergeItems } from './item-rules.js';
import { cartsTable, insertCart, lockOwner, selectLatestCart, updateLockedCart } from './store.js';

const locked = sql`for no key update`;

export async function mergeCart(context: Context, guestCartId: string): Promise<Cart> {
  const { role, subject } = context.caller.identity;
  if (subject === undefined) {
    const code = role === 'guest' ? 'UNAUTHENTICATED' : 'FORBIDDEN';
    throw refuse(code, 'Only a customer has a cart to merge into. Send their token.');
  }
  const source = await requireCart(context, guestCartId);
  // An admin may open any cart, but not take its lines.
  if (source.ownerId !== null && source.ownerId !== subject) {
    throw refuse('FORBIDDEN', 'This cart belongs to another customer.');
  }
  // One customer's merges wait here, and not at the lock, where each would hold a connection.
  return context.service.withCartLock(toKey(source.shopId, `owner ${subject}`), () =>
    context.sql.transaction().execute((transaction) => moveLines(transaction, source, subject)),
  );
}

/** Both carts change in one transaction, so each unit is always in exactly one of them. */
async function moveLines(transaction: Sql, key: RowKey, ownerId: string): Promise<Cart> {
  await lockOwner(transaction, key.shopId, ownerId);
  const source = await selectById<Cart>(transaction, cartsTable, key, locked);
  if (!source) throw refuseUnknown('cart', key.id);
  const own =
    (await selectLatestCart(transaction, key.shopId, ownerId, locked)) ??
    (await insertCart(transaction, key.shopId, ownerId));
  if (source.ownerId !== null) return own;

  requireOpen(source);
  const isDemo = source.id === DEMO_CART_ID;
  const { items, left } = mergeItems(own.items, isDemo ? lackingIn(own, source) : source.items);
  if (items === own.items) return own;

  requireOpen(own);
  if (!isDemo) await updateLockedCart(transaction, { ...source, items: left }, 'QUANTITY_SET');
  const details = own.details ?? (isDemo ? null : source.details);
  return updateLockedCart(transaction, { ...own, items, details }, 'PRODUCT_ADDED');
}

/** The demo's cart is everyone's and keeps its lines, so a repeat must find nothing more to copy. */
function lackingIn(own: Cart, demo: Cart): CartItem[] {
  return demo.items.flatMap((item) => {
    const quantity = item.quantity - (findItem(own.items, item.skuId)?.quantity ?? 0);
    return quantity > 0 ? { ...item, quantity } : [];
  });
}
