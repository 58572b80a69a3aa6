import { randomUUID } from 'node:crypto';
import { Merchant, Shopper } from '../../carts/testing/index.js';
import { operatorToken, type Tenant } from '../../harness/index.js';
import { paint, uploadPicture } from '../../harness/pictures.js';
import { upload } from '../../import/fixtures/upload.js';

/** One id of each kind, all in one shop. */
export type Ids = Record<
  | 'category'
  | 'product'
  | 'productHandle'
  | 'sku'
  | 'cart'
  | 'guestCart'
  | 'order'
  | 'paidOrder'
  | 'shippingRate'
  | 'taxRate'
  | 'discount'
  | 'payment'
  | 'webhook'
  | 'delivery'
  | 'import'
  | `${'product' | 'order' | 'discount' | 'delivery'}Cursor`,
  string
>;

/** It is in every text of a shop, so an answer shows whose data it holds. */
export function markOf({ handle }: Pick<Tenant, 'handle'>): string {
  return `markof${handle}`;
}

/** Makes one more of everything, with a value in each field. `cart` is the shop's customer's. */
export async function makeGoods(tenant: Tenant, receiverUrl: string): Promise<Ids> {
  const mark = markOf(tenant);
  const merchant = new Merchant(tenant, tenant.admin);
  const customer = new Shopper(tenant, tenant.customer);
  const name = `${mark} > ${mark} ${randomUUID()}`;
  const category = await merchant.set('Category', { name });
  await merchant.set('Category', { name: `${name} > ${mark}` });
  const sku = {
    code: mark,
    // All shops have the second, so a filter or a count that forgot the shop would show.
    options: [
      { key: mark, value: mark },
      { key: 'Size', value: 'M' },
    ],
    image: `/${mark}`,
    compareAtPrice: 20,
    stock: 100,
  };
  const product = {
    title: `Toy ${mark}`,
    handle: `${mark}-${randomUUID()}`,
    description: mark,
    images: [`/${mark}`],
    categoryIds: [category],
  };
  // The same in all shops, and so with the same id.
  await uploadPicture(tenant, paint(8).png());
  const variant = await merchant.list(sku, product);
  const recipient = { userName: mark, userMobile: mark, address: mark };
  const { details, ...rates } = await makeRates(merchant, mark);
  const events = ['order.placed', 'order.paid'];
  const webhook = await merchant.set('Webhook', { url: `${receiverUrl}/${mark}`, events });
  async function fill(quantity: number): Promise<string> {
    const cartId = await customer.fill([variant, quantity]);
    await customer.setDetails(cartId, details);
    return cartId;
  }
  async function buy(quantity: number): Promise<[order: string, payment: string]> {
    const { id } = await customer.checkout(await fill(quantity), recipient);
    const payment = await customer.ask<{ id: string }>(
      `mutation { startPayment(orderId: "${id}") { id } }`,
    );
    return [id, payment.id];
  }
  const [[paidOrder, paid], [order, payment]] = [await buy(3), await buy(1)];
  await fetch(`${tenant.url}/test-payments/${tenant.handle}/${paid}`, {
    method: 'POST',
    body: new URLSearchParams({ outcome: 'pay' }),
    redirect: 'manual',
  });
  await merchant.ask('mutation ($input: RefundInput!) { refundOrder(input: $input) { id } }', {
    input: { orderId: paidOrder, key: mark, lines: [{ skuId: variant.skuId, quantity: 1 }] },
  });
  const deliveries = await merchant.ask<{
    nodes: [{ id: string }];
    pageInfo: { endCursor: string };
  }>(
    `{ webhookDeliveries(webhookId: "${webhook}", first: 1) { nodes { id } pageInfo { endCursor } } }`,
  );

  // A line whose price has changed has a `problem`.
  const cart = await fill(1);
  const guestCart = await new Shopper(tenant).fill(variant);
  // The operator has one subject in all shops, and a `myCart` in each.
  await new Shopper(tenant, await operatorToken()).fill(variant);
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
    productHandle: product.handle,
    sku: variant.skuId,
    cart,
    guestCart,
    order,
    paidOrder,
    payment,
    webhook,
    delivery: deliveries.nodes[0].id,
    deliveryCursor: deliveries.pageInfo.endCursor,
    import: await upload(tenant, `title,price\n${mark},1`, mark),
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
