import { findProduct } from '../catalog/products.js';
import type { Context } from '../context.js';
import type { Subscriber } from '../events/subscriber.js';
import type { Resolvers } from '../generated/resolvers.js';
import { findOrder } from '../orders/find-order.js';
import { type Cart, itemTotal, subTotal } from './cart.js';
import { addProductToCart, setCartItemQuantity } from './change-cart.js';
import { findCart, requireCart } from './find-cart.js';
import { findProblem } from './item-rules.js';
import { mergeCart } from './merge-cart.js';
import { insertCart, selectLatestCart } from './store.js';

export const resolvers = {
  Query: {
    cart: (_root, { id }, context) => findCart(context, id),
    myCart: (_root, _args, { sql, caller: { shop, identity } }) =>
      identity.subject === undefined ? null : selectLatestCart(sql, shop.id, identity.subject),
  },
  Mutation: {
    createCart: (_root, _args, { sql, caller }) =>
      insertCart(sql, caller.shop.id, caller.identity.subject ?? null),
    addProductToCart: (_root, args, context) => addProductToCart(context, args),
    setCartItemQuantity: (_root, args, context) => setCartItemQuantity(context, args),
    mergeCart: (_root, { guestCartId }, context) => mergeCart(context, guestCartId),
  },
  Subscription: {
    productAdded: {
      subscribe: (_root, { cartId }, context) =>
        followCart(context, cartId, (cart) => cart.lastChange === 'PRODUCT_ADDED'),
      resolve: (cart: Cart) => cart,
    },
    cartChanged: {
      subscribe: (_root, { cartId }, context) => followCart(context, cartId),
      resolve: (cart: Cart) => cart,
    },
  },
  Cart: {
    __resolveReference: ({ id }, context) => findCart(context, id),
    items: ({ items, orderId }) =>
      orderId === null ? items : items.map((item) => ({ ...item, bought: true })),
    subTotal: ({ items }) => subTotal(items),
    order: ({ orderId }, _args, context) => (orderId === null ? null : findOrder(context, orderId)),
  },
  CartItem: {
    product: ({ productId }) => ({ id: productId }),
    sku: ({ skuId }) => ({ id: skuId }),
    total: (item) => itemTotal(item),
    async problem(item, _args, context) {
      if (item.bought) return null;
      return findProblem(item, await findProduct(context, item.productId, ['skus']));
    },
  },
} satisfies Resolvers;

async function followCart(
  context: Context,
  id: string,
  wants?: (cart: Cart) => boolean,
): Promise<Subscriber<Cart>> {
  return context.service.cartFeed.follow(await requireCart(context, id), wants);
}
