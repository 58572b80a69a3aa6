import type pg from 'pg';

export interface ShopSize {
  products: number;
  carts: number;
  /** With this, each cart holds ten products of its own, and is in one of so many shops with them. */
  shops?: number;
}

/** The load picks ids at random, so each is a function of a number, here and in SQL alike. */
export const productId = (number: number): string => toId('a', number);
export const skuId = (product: number): string => toId('b', product * SKUS_IN_PRODUCT);
export const cartId = (number: number): string => toId('c', number);
export const customerCartId = (number: number): string => toId('d', number);
export const checkoutCartId = (number: number): string => toId('e', number);

export const CUSTOMERS = 1000;
export const LINES_IN_CART = 10;
const SKUS_IN_PRODUCT = 3;

function toId(prefix: string, number: number): string {
  return prefix + number.toString(16).padStart(23, '0');
}

function toSqlId(prefix: string, number: string): string {
  return `('${prefix}' || lpad(to_hex(${number}), 23, '0'))`;
}

export const shopHandle = (number: number): string => `shop-${number}`;
export const shopDomain = (number: number): string => `${shopHandle(number)}.example`;

function shopOfCart(cart: string, { shops = 1 }: ShopSize): string {
  return shops === 1 ? `'default'` : `('shop-' || ${cart} % ${shops})`;
}

/** Two primes scatter a cart's lines over the catalog, with no product twice. */
export function productInLine(cart: number, line: number, { products }: ShopSize): number {
  return (cart * 7919 + line * 104_729) % products;
}

const priceOf = (product: string): string => `(199 + ${product} % 9000)`;

/** Fills the services' empty tables. */
export async function seedShop(database: pg.Client, size: ShopSize): Promise<void> {
  const shop = shopOfCart(`n / ${LINES_IN_CART}`, size);
  await database.query(`
    insert into product.shops (shop_id, name, currency)
    select 'shop-' || n, 'Toy shop ' || n, 'USD' from generate_series(0, ${(size.shops ?? 1) - 1}) n
    where ${shop} <> 'default';
    insert into product.shop_domains
    select shop_id, 1, shop_id || '.example' from product.shops where shop_id <> 'default';

    insert into product.products
      (shop_id, id, handle, title, description, images, title_words, price, sku_code)
    select ${shop}, ${toSqlId('a', 'n')}, 'toy-' || n, 'Wooden toy ' || n,
      repeat('<p>Made of beech.</p>', 20),
      array(select '/pictures/' || n || '-' || i || '.jpg' from generate_series(1, 3) i),
      'wooden toy ' || n, ${priceOf('n')}, 'T-' || n || '-0'
    from generate_series(0, ${size.products - 1}) n;

    insert into product.skus (shop_id, id, product_id, position, code, options, price, stock)
    select ${shop}, ${toSqlId('b', `n * ${SKUS_IN_PRODUCT} + i`)}, ${toSqlId('a', 'n')}, i,
      'T-' || n || '-' || i,
      jsonb_build_array(jsonb_build_object('key', 'Size', 'value', i::text)),
      ${priceOf('n')} + i * 100, 100000000
    from generate_series(0, ${size.products - 1}) n, generate_series(0, ${SKUS_IN_PRODUCT - 1}) i;

    ${insertCarts('c', size.carts, size)};
    ${insertCarts('d', CUSTOMERS, size, `'customer-' || n`)};
  `);
  await database.query('vacuum analyze');
}

/** Removes all orders, and makes this many carts that are ready for checkout. */
export async function resetCheckoutCarts(
  database: pg.Client,
  count: number,
  size: ShopSize,
): Promise<void> {
  await database.query(`
    truncate cart.orders, product.stock_reservations;
    delete from cart.carts where id like 'e%';
    ${insertCarts('e', count, size)};
  `);
  await database.query('vacuum analyze cart.carts, product.skus');
}

function insertCarts(prefix: string, count: number, size: ShopSize, owner = 'null'): string {
  const product = size.shops ? `n * ${LINES_IN_CART} + line` : 'n * 7919 + line * 104729';
  return `
    insert into cart.carts (shop_id, id, owner_id, items)
    select ${shopOfCart('n', size)}, ${toSqlId(prefix, 'n')}, ${owner}, jsonb_agg(jsonb_build_object(
      'productId', ${toSqlId('a', 'product')},
      'skuId', ${toSqlId('b', `product * ${SKUS_IN_PRODUCT}`)},
      'quantity', 1 + line % 3,
      'unitPrice', ${priceOf('product')}
    ) order by line)
    from generate_series(0::bigint, ${count - 1}) n, generate_series(0, ${LINES_IN_CART - 1}) line,
      lateral (select (${product}) % ${size.products} as product) chosen
    group by n`;
}
