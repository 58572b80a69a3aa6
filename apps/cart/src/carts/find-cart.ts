import { refuse } from '@pannier/graphql-server';
import { requireAccess } from '../access.js';
import type { Context } from '../context.js';
import type { Cart } from './cart.js';

/** Every way to a cart leads through here, so that none skips the access rule. */
export async function findCart({ loaders, caller }: Context, id: string): Promise<Cart | null> {
  const cart = await loaders.carts.load(id);
  if (cart) requireAccess(caller.identity, cart, 'cart');
  return cart;
}

export async function requireCart(context: Context, id: string): Promise<Cart> {
  const cart = await findCart(context, id);
  if (!cart) throw refuse('NOT_FOUND', `There is no cart with the id "${id}".`);
  return cart;
}
