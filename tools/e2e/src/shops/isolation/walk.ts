import { randomUUID } from 'node:crypto';
import {
  getNamedType,
  getNullableType,
  isInputObjectType,
  isLeafType,
  isListType,
  isObjectType,
} from 'graphql';
import type { GraphQLField, GraphQLInputType, GraphQLNamedType, GraphQLSchema } from 'graphql';
import type { Ids } from './goods.js';

/** Gives the id for one place in an operation, such as `Mutation.setStock.skuId`. */
export type IdAt = (place: string, kind: keyof Ids) => string;

/** The arguments and input fields that name something of a shop's, by their place or their name. */
const KINDS: Record<string, keyof Ids> = {
  cartId: 'cart',
  categoryId: 'category',
  categoryIds: 'category',
  guestCartId: 'guestCart',
  openId: 'category',
  orderId: 'order',
  productId: 'product',
  shippingRateId: 'shippingRate',
  skuId: 'sku',
  webhookId: 'webhook',
  'Query.cart.id': 'cart',
  'Query.category.id': 'category',
  'Query.discounts.after': 'discountCursor',
  'Query.import.id': 'import',
  'Query.order.id': 'order',
  'Query.orders.after': 'orderCursor',
  'Query.product.id': 'product',
  'Query.productByHandle.handle': 'productHandle',
  'Query.products.after': 'productCursor',
  'Query.webhookDeliveries.after': 'deliveryCursor',
  'Category.products.after': 'productCursor',
  'Mutation.cancelOrder.id': 'order',
  'Mutation.deleteCategory.id': 'category',
  'Mutation.deleteDiscount.id': 'discount',
  'Mutation.deleteProduct.id': 'product',
  'Mutation.deleteProducts.ids': 'product',
  'Mutation.deleteShippingRate.id': 'shippingRate',
  'Mutation.deleteTaxRate.id': 'taxRate',
  'Mutation.deleteWebhook.id': 'webhook',
  'Mutation.fulfillOrder.id': 'paidOrder',
  'Mutation.markOrderPaid.id': 'order',
  'Mutation.resendWebhookDelivery.id': 'delivery',
  'Mutation.setProductsHidden.ids': 'product',
  'Mutation.startImport.id': 'import',
  'CategoryInput.id': 'category',
  'DiscountInput.id': 'discount',
  'ProductInput.id': 'product',
  'RefundInput.orderId': 'paidOrder',
  'ShippingRateInput.id': 'shippingRate',
  'SkuInput.id': 'sku',
  'TaxRateInput.id': 'taxRate',
  'WebhookInput.id': 'webhook',
};

/** Stands for the address of the test's own receiver. */
export const RECEIVER = 'RECEIVER_URL';

/** The others, as literals. One that is undefined is left out. */
function plainValues(): Record<string, string | undefined> {
  const leftOut = `code compareAtPrice description domains hidden image images includeHidden limit
    options sellsPastZero sort status userMobile closed Query.shops.after amount countries
    discountCode email endTime freeShipping maxSubTotal maxUses minSubTotal note oncePerCustomer
    onShipping pickup pricesIncludeTax region shipping shippingAddress startTime taxClass`.split(
    /\s+/,
  );
  const day = (offset: number): string =>
    `"${new Date(Date.now() + offset * 86_400_000).toISOString().slice(0, 10)}"`;
  return {
    ...Object.fromEntries(leftOut.map((name) => [name, undefined])),
    address: '"1 Toy Lane"',
    available: 'true',
    carrier: '"Post"',
    country: '"US"',
    currency: '"EUR"',
    'DiscountInput.code': `"${randomUUID()}"`,
    'DiscountInput.percent': '5',
    dryRun: 'true',
    events: '"order.paid"',
    expectedStock: undefined,
    expectedTotal: '11',
    expectedVersion: undefined,
    first: '3',
    from: day(-1),
    handle: `"new-${randomUUID()}"`,
    includeChildren: 'true',
    naturalOrder: 'true',
    key: '"again"',
    maxPrice: '99',
    minPrice: '1',
    name: `"${randomUUID()}"`,
    number: '"1"',
    part: '1',
    percent: '0',
    price: '12',
    quantity: '2',
    restock: 'true',
    search: '"toy"',
    'ProductFilter.options': '{ key: "Size", value: "M" }',
    'Query.orders.search': '"markof"',
    'Query.shops.search': '"new-"',
    'Mutation.setProductsHidden.hidden': 'true',
    stock: '7',
    stripeAccount: '"acct_1"',
    threshold: '100',
    timeZone: '"UTC"',
    title: '"Toy"',
    to: day(1),
    url: `"${RECEIVER}"`,
    userName: '"Ada"',
  };
}

/** Writes a field with all its arguments, and below it every field of every type that it leads to. */
export function writeField(
  parent: GraphQLNamedType,
  field: GraphQLField<unknown, unknown>,
  idAt: IdAt,
  above: readonly GraphQLNamedType[] = [],
): string {
  const given = writeValues(`${parent.name}.${field.name}`, field.args, idAt);
  const type = getNamedType(field.type);
  return `${field.name}${given && `(${given})`} ${writeSelection(type, idAt, above)}`;
}

export function writeSelection(
  type: GraphQLNamedType,
  idAt: IdAt,
  above: readonly GraphQLNamedType[] = [],
): string {
  if (isLeafType(type)) return '';
  if (!isObjectType(type)) throw new Error(`The isolation test cannot select "${type.name}".`);
  if (above.includes(type) || above.length > 3) return '{ __typename }';
  const fields = Object.values(type.getFields()).map((field) =>
    writeField(type, field, idAt, [...above, type]),
  );
  return `{ __typename ${fields.join(' ')} }`;
}

function writeValues(
  owner: string,
  inputs: readonly { name: string; type: GraphQLInputType }[],
  idAt: IdAt,
): string {
  if (inputs.length === 0) return '';
  const values = plainValues();
  return inputs
    .flatMap(({ name, type }) => {
      const place = `${owner}.${name}`;
      const named = getNamedType(type);
      const kind = KINDS[place] ?? KINDS[name];
      const key = [place, name].find((known) => known in values);
      let value: string | undefined;
      if (kind) value = JSON.stringify(idAt(place, kind));
      else if (key) value = values[key];
      else if (isInputObjectType(named))
        value = `{ ${writeValues(named.name, Object.values(named.getFields()), idAt)} }`;
      else throw new Error(`The isolation test does not know what "${place}" takes.`);
      if (value === undefined) return [];
      return `${name}: ${isListType(getNullableType(type)) ? `[${value}]` : value}`;
    })
    .join(', ');
}

/** Keeps the fields of a schema that no answer has given a value yet. */
export class Coverage {
  readonly missing: Set<string>;

  constructor(schema: GraphQLSchema) {
    const types = Object.values(schema.getTypeMap())
      .filter(isObjectType)
      .filter(({ name }) => !name.startsWith('__'));
    this.missing = new Set(
      types.flatMap((type) => Object.keys(type.getFields()).map((name) => `${type.name}.${name}`)),
    );
  }

  record(value: unknown, typeName?: string): void {
    if (typeof value !== 'object' || value === null) return;
    const { __typename = typeName } = value as { __typename?: string };
    for (const [name, inner] of Object.entries(value)) {
      if (inner !== null) this.missing.delete(`${__typename}.${name}`);
      this.record(inner);
    }
  }
}
