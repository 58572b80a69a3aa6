import { refuse } from '@pannier/graphql-server';
import type { Action, FormValues, Visit } from '@pannier/pages';
import { GraphQLError } from 'graphql';

interface Cart {
  readonly id: string;
  readonly order?: { readonly id: string } | null;
  readonly items?: readonly { readonly quantity: number }[];
}

const FIND_CART = `query FindCart($id: ID!) { cart(id: $id) { id order { id } items { quantity } } }`;
const MY_CART = `query MyCart { cart: myCart { id } }`;
const MERGE_CART = `mutation MergeCart($id: ID!) { cart: mergeCart(guestCartId: $id) { id } }`;
const CREATE_CART = `mutation CreateCart { cart: createCart { id } }`;

/** Gives a page its `$cartId`. Any page that follows a sign-in also merges the guest's cart. */
export async function prepareCart(visit: Visit, variables: readonly string[]): Promise<FormValues> {
  if (!variables.includes('cartId') && !hasJustSignedIn(visit)) return {};
  return findCart(visit).then(
    (cart) => ({ cartId: cart?.id ?? '' }),
    // The cookie will do. A page that needs the cart service learns by itself that it is down.
    () => ({}),
  );
}

/** The id of a cart that takes more lines. */
export async function openCart(visit: Visit): Promise<string> {
  const found = await findCart(visit);
  const { id } =
    found && !found.order ? found : (await visit.run<{ cart: Cart }>(CREATE_CART)).cart;
  visit.writeCookie('cartId', id);
  return id;
}

/** A page from before a sign-in names the guest's cart, whose lines have moved since. */
export function unlessMerged(action: Action): Action {
  return async (visit, values) => {
    const { cartId } = values;
    if (visit.isSignedIn && cartId && cartId !== visit.readCookie('mergedCart')) {
      const isOwn = (await findCart(visit))?.id === cartId;
      if (!isOwn && (await readCart(visit, cartId))?.items?.length === 0) {
        throw refuse('INVALID_STATE', 'Your cart has changed. Please check it, and try again.');
      }
    }
    return action(visit, values);
  };
}

export function readMergeNotice({ readCookie }: Visit, cartId: unknown): string | undefined {
  if (!cartId || readCookie('overfullCart') !== cartId) return undefined;
  return 'Some of what you chose before signing in did not fit in your cart. Please check the quantities.';
}

export function dropMergeNotice({ readCookie, writeCookie }: Visit): void {
  if (readCookie('overfullCart')) writeCookie('overfullCart', '');
}

/** `mergedCart` is the last `cartId` that was seen with a token, and so has no lines to move. */
function hasJustSignedIn({ isSignedIn, readCookie }: Visit): boolean {
  return isSignedIn && readCookie('cartId') !== readCookie('mergedCart');
}

async function findCart(visit: Visit): Promise<Cart | null> {
  const rememberedId = visit.readCookie('cartId');
  const remembered = rememberedId ? await readCart(visit, rememberedId) : null;
  if (!visit.isSignedIn) return remembered;

  const cart =
    hasJustSignedIn(visit) && remembered && !remembered.order
      ? await mergeCart(visit, remembered.id)
      : (await visit.run<{ cart: Cart | null }>(MY_CART)).cart;
  const id = cart?.id ?? rememberedId;
  for (const name of ['cartId', 'mergedCart']) {
    if (id && id !== visit.readCookie(name)) visit.writeCookie(name, id);
  }
  return cart ?? remembered;
}

async function mergeCart(visit: Visit, id: string): Promise<Cart> {
  const { cart } = await visit.run<{ cart: Cart }>(MERGE_CART, { id });
  const left = cart.id === id ? null : await readCart(visit, id);
  if (left?.items?.length) visit.writeCookie('overfullCart', cart.id);
  return cart;
}

/** A remembered cart may be deleted, or that of a customer who has signed out. */
async function readCart(visit: Visit, id: string): Promise<Cart | null> {
  try {
    return (await visit.run<{ cart: Cart | null }>(FIND_CART, { id })).cart;
  } catch (error) {
    const code = error instanceof GraphQLError && error.extensions.code;
    if (code === 'FORBIDDEN' || code === 'UNAUTHENTICATED') return null;
    throw error;
  }
}
