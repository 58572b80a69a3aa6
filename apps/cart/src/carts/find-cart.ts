import { refuseUnknown } from '@pannier/graphql-server';
import { requireAccess } from '../access.js';
import type { Context } from '../context.js';
import { loadById } from '../loaders.js';
import type { Cart } from './cart.js';
import { cartsTable } from './store.js';

const loadCart = loadById<Cart>(cartsTable);

/** Every way to a cart leads through here, so that none skips the access rule. */
export async function findCart(context: Context, id: string): Promise<Cart | null> {
  const cart = await loadCart(context, id);
  if (cart) requireAccess(context.caller.identity, cart, 'cart');
  return cart;
}

export async function requireCart(context: Context, id: string): Promise<Cart> {
  const cart = await findCart(context, id);
  if (!cart) throw refuseUnknown('cart', id);
  return cart;
}
