// Its writes take the same steps as Pannier's, without the branches that no workload reaches.
import { randomUUID } from 'node:crypto';
import DataLoader from 'dataloader';
import { HOST, readPeerSettings, SHOP_HEADER } from '../settings.js';
import { inOrderOf, openPool, serveSubgraph } from './subgraph.js';

interface Item {
  productId: string;
  skuId: string;
  quantity: number;
  unitPrice: number;
}

interface Cart {
  id: string;
  ownerId: string | null;
  items: Item[];
  version: number;
}

interface Line extends Omit<Item, 'unitPrice'> {
  price: number;
}

interface Reservation {
  status: string;
  lines: (Line & { title: string; options: { value: string }[] })[];
}

interface Context {
  shop: string;
  customer: string | undefined;
  carts: DataLoader<string, Cart | null>;
}

type Addition = Omit<Item, 'unitPrice'> & { cartId: string };
type CheckoutInput = Record<'cartId' | 'userName' | 'address', string>;

const SELECT_RATES = `select
  (select to_json(one) from checkout_settings one where shop_id = $1) as settings,
  (select json_agg(one) from shipping_rates one where shop_id = $1) as shipping,
  (select json_agg(one) from tax_rates one where shop_id = $1) as taxes`;

const settings = readPeerSettings();
const query = openPool(settings, 'cart');

function createContext(shop: string, customer: string | undefined): Context {
  const select = `select id, owner_id as "ownerId", items, version from carts
    where shop_id = $2 and id = any($1)`;
  const carts = new DataLoader<string, Cart | null>(async (ids) =>
    inOrderOf(ids, await query<Cart>(select, [ids, shop])),
  );
  return { shop, customer, carts };
}

async function callProductService<Body>(
  { shop }: Context,
  path: string,
  body?: unknown,
): Promise<Body> {
  const response = await fetch(
    `http://${HOST}:${settings.productRestPort}${path}`,
    body === undefined
      ? { headers: { [SHOP_HEADER]: shop } }
      : {
          method: 'PUT',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify(body),
        },
  );
  return (await response.json()) as Body;
}

async function requireCart({ carts, customer }: Context, id: string): Promise<Cart> {
  const cart = await carts.load(id);
  if (!cart || (cart.ownerId ?? customer) !== customer) throw new Error('There is no such cart.');
  return cart;
}

async function addProductToCart(context: Context, { cartId, ...wanted }: Addition): Promise<Cart> {
  const cart = await requireCart(context, cartId);
  const { skus } = await callProductService<{
    skus: { id: string; price: number; stock: number }[];
  }>(context, `/products/${wanted.productId}`);
  const sku = skus.find(({ id }) => id === wanted.skuId);
  const before = cart.items.find(({ skuId }) => skuId === wanted.skuId);
  const quantity = wanted.quantity + (before?.quantity ?? 0);
  if (!sku || sku.stock < quantity) throw new Error('It is out of stock.');

  const item = { ...wanted, quantity, unitPrice: sku.price };
  const items = before ? cart.items.with(cart.items.indexOf(before), item) : [...cart.items, item];
  const changed = await query(
    `update carts set items = $3, version = version + 1, last_change = 'PRODUCT_ADDED', touched_at = now()
     where shop_id = $4 and id = $1 and version = $2 and attempt_id is null returning id`,
    [cartId, cart.version, JSON.stringify(items), context.shop],
  );
  context.carts.clear(cartId);
  return changed.length > 0 ? { ...cart, items } : addProductToCart(context, { cartId, ...wanted });
}

async function checkout(context: Context, input: CheckoutInput): Promise<unknown> {
  await requireCart(context, input.cartId);
  const id = randomUUID();
  const beginning = query<Cart>(
    `update carts set attempt_id = $2, attempt_intent = $3, attempt_deadline = now() + interval '10 s',
       touched_at = now()
     where shop_id = $4 and id = $1 and order_id is null returning items`,
    [input.cartId, id, JSON.stringify(input), context.shop],
  );
  const [begun] = await Promise.all([beginning, query(SELECT_RATES, [context.shop])]);
  const [{ items }] = begun as [Cart];
  const total = subTotal(items);

  const { status, lines } = await callProductService<Reservation>(context, '/reservations', [
    id,
    items.map((item) => item.skuId),
    items.map((item) => item.quantity),
    total,
    context.shop,
  ]);
  if (status !== 'HELD') throw new Error('The stock was refused.');

  const orderLines = lines.map(({ productId, skuId, title, options, quantity, price }) => {
    const skuName = options.map(({ value }) => value).join(' / ');
    return { productId, skuId, productName: title, skuName, quantity, price, discount: 0, tax: 0 };
  });
  const totals = { subTotal: total, discount: 0, shipping: 0, tax: 0, taxLines: [], total };
  const [order] = await query(
    `with cart as (
       update carts set attempt_id = null, attempt_intent = null, attempt_deadline = null,
         order_id = $2, version = version + 1, last_change = 'CHECKED_OUT'
       where shop_id = $6 and id = $1 and attempt_id = $2 returning id
     )
     insert into orders (shop_id, id, cart_id, user_name, address, lines, totals)
     select $6, $2, id, $3, $4, $5, $7 from cart
     returning id, status, lines as "orderLines"`,
    [
      input.cartId,
      id,
      input.userName,
      input.address,
      JSON.stringify(orderLines),
      context.shop,
      totals,
    ],
  );
  return order;
}

const itemTotal = (item: Item): number => item.unitPrice * item.quantity;
const lineTotal = (line: Line): number => line.price * line.quantity;
const sum = (amounts: number[]): number => amounts.reduce((total, amount) => total + amount, 0);
const subTotal = (items: Item[]): number => sum(items.map(itemTotal));

const resolvers = {
  Query: {
    cart: (_root: unknown, { id }: { id: string }, context: Context) => requireCart(context, id),
  },
  Mutation: {
    addProductToCart: (_root: unknown, addition: Addition, context: Context) =>
      addProductToCart(context, addition),
    checkout: (_root: unknown, { input }: { input: CheckoutInput }, context: Context) =>
      checkout(context, input),
  },
  Cart: { subTotal: ({ items }: Cart) => subTotal(items) },
  CartItem: { product: ({ productId }: Item) => ({ id: productId }), total: itemTotal },
  Order: { price: ({ orderLines }: { orderLines: Line[] }) => sum(orderLines.map(lineTotal)) },
  OrderLine: { total: lineTotal },
};

await serveSubgraph(settings, resolvers, createContext);
