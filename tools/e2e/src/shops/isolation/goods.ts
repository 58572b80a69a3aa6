import { randomUUID } from 'node:crypto';
import type { TestDatabase } from '@pannier/testing';
import { Merchant, Shopper } from '../../carts/testing/index.js';
import type { Tenant } from '../../harness/index.js';

/** One id of each kind, all in one shop. */
export type Ids = Record<
  | 'category'
  | 'product'
  | 'sku'
  | 'cart'
  | 'order'
  | 'paidOrder'
  | 'shippingRate'
  | 'taxRate'
  | 'discount'
  | `${'product' | 'order' | 'discount'}Cursor`,
  string
>;

/** It is in every text of a shop, so an answer shows whose data it holds. */
export function markOf({ handle }: Pick<Tenant, 'handle'>): string {
  return `markof${handle}`;
}

/** Makes one more of everything, with a value in each field. The carts are the shop's customer's. */
export async function makeGoods(tenant: Tenant): Promise<Ids> {
  const mark = markOf(tenant);
  const merchant = new Merchant(tenant, tenant.admin);
  const customer = new Shopper(tenant, tenant.customer);
  const { id: category } = await merchant.ask<{ id: string }>(
    'mutation ($name: String!) { saveCategory(input: { name: $name }) { id } }',
    { name: `${mark} ${randomUUID()}` },
  );
  const sku = {
    code: mark,
    options: [{ key: mark, value: mark }],
    image: `/${mark}`,
    compareAtPrice: 20,
    stock: 100,
  };
  const product = {
    title: `Toy ${mark}`,
    description: mark,
    images: [`/${mark}`],
    categoryIds: [category],
  };
  const variant = await merchant.list(sku, product);
  const recipient = { userName: mark, userMobile: mark, address: mark };
  const { details, ...rates } = await makeRates(merchant, mark);
  async function fill(): Promise<string> {
    const cartId = await customer.fill(variant);
    await customer.setDetails(cartId, details);
    return cartId;
  }
  const buy = async (): Promise<string> => (await customer.checkout(await fill(), recipient)).id;
  const [order, paidOrder] = [await buy(), await buy()];
  await merchant.markPaid(paidOrder);

  // A line whose price has changed has a `problem`.
  const cart = await fill();
  await merchant.change(variant, { price: 11 }, product);
  const cursorOf = async (list: string): Promise<string> =>
    (
      await merchant.ask<{ pageInfo: { endCursor: string } }>(
        `{ ${list}(first: 1) { pageInfo { endCursor } } }`,
      )
    ).pageInfo.endCursor;
  const [productCursor, orderCursor] = [await cursorOf('products'), await cursorOf('orders')];
  return {
    category,
    product: variant.productId,
    sku: variant.skuId,
    cart,
    order,
    paidOrder,
    productCursor,
    orderCursor,
    discountCursor: await cursorOf('discounts'),
    ...rates,
  };
}

/** They add nothing to a total. `details` are those of a cart that uses them. */
async function makeRates(
  merchant: Merchant,
  name: string,
): Promise<Pick<Ids, 'shippingRate' | 'taxRate' | 'discount'> & { details: object }> {
  const place = { country: 'US', region: 'CA' };
  const limits = { minSubTotal: 0, maxUses: 9, startTime: 0, endTime: '2999-01-01T00:00:00Z' };
  const code = `${name} ${randomUUID()}`;
  const address = { name, line1: name, line2: name, city: name, postalCode: '94103', phone: name };
  await merchant.set('CheckoutSettings', place);
  await merchant.set('Discount', { code: `${code} 1`, percent: 1 });
  await merchant.set('Discount', { code: `${code} 2`, amount: 1 });
  const shipping = { name, price: 0, countries: ['US'], minSubTotal: 0, maxSubTotal: 999 };
  return {
    shippingRate: await merchant.set('ShippingRate', shipping),
    taxRate: await merchant.set('TaxRate', { name, ...place, percent: 0 }),
    discount: await merchant.set('Discount', { code, freeShipping: true, ...limits }),
    details: {
      email: `${name}@example.com`,
      note: name,
      shippingAddress: { ...address, ...place },
      discountCode: code,
    },
  };
}

async function listTables(database: TestDatabase): Promise<string[]> {
  const rows = await database.query<{ name: string }>(`
    select table_schema || '.' || table_name as name from information_schema.columns
    where table_schema in ('product', 'cart') and column_name = 'shop_id' order by 1`);
  return rows.map(({ name }) => name);
}

/** Gives `twin` the rows of `source` with the same ids, which a statement without a shop would meet. */
export async function copyShop(
  database: TestDatabase,
  source: Tenant,
  twin: Tenant,
): Promise<void> {
  const tables = (await listTables(database)).filter((name) => !name.startsWith('product.shop'));
  const copies = tables.map(
    (name) => `
    delete from ${name} where shop_id = '${twin.handle}';
    insert into ${name} overriding system value
    select copy.* from ${name} original, jsonb_populate_record(
      null::${name},
      replace(to_jsonb(original)::text, '${markOf(source)}', '${markOf(twin)}')::jsonb
        || '{"shop_id": "${twin.handle}"}'
    ) copy where original.shop_id = '${source.handle}';`,
  );
  await database.query(`set session_replication_role = replica; ${copies.join('')}`);
}

/** All that is stored of these shops, but for the flag that a background job sets. */
export async function readRows(
  database: TestDatabase,
  tenants: readonly Tenant[],
): Promise<unknown[]> {
  const selections = (await listTables(database)).map(
    (name) => `
    select '${name}' as name, to_jsonb(stored) - 'fulfilment_reported' as stored from ${name} stored
    where shop_id = any($1)`,
  );
  return database.query(`${selections.join(' union all ')} order by 1, 2`, [
    tenants.map(({ handle }) => handle),
  ]);
}
