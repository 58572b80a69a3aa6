import { amountToNumber, type Currency } from '@pannier/money';
import type { Context } from '../context.js';
import { categoryIdOf, thumbnailOf } from '../products/fields.js';
import { type Product, productFields } from '../products/store.js';
import { findSkusOf, isAvailable } from '../skus/find-skus.js';
import type { Sku } from '../skus/store.js';

export const jsonFields = [
  'id',
  ...productFields,
  'hidden',
  'thumbnail',
  'categoryId',
  'skus',
] as const;

export type JsonField = (typeof jsonFields)[number];

export async function toProductJson(
  context: Context,
  product: Product,
  fields: ReadonlySet<JsonField>,
): Promise<Record<string, unknown>> {
  const { currency } = context.caller;
  const skus = fields.has('skus') ? await findSkusOf(context, product) : [];
  const json: Record<string, unknown> = { id: product.id };
  for (const field of fields) json[field] = readField(product, skus, field, currency);
  return json;
}

function readField(product: Product, skus: Sku[], field: JsonField, currency: Currency): unknown {
  switch (field) {
    case 'price':
      return amountToNumber(product.price, currency);
    case 'thumbnail':
      return thumbnailOf(product);
    case 'categoryId':
      return categoryIdOf(product);
    case 'skus':
      return skus.map((sku) => toSkuJson(sku, currency));
    default:
      return product[field];
  }
}

function toSkuJson(sku: Sku, currency: Currency): Record<string, unknown> {
  const { id, code, options, price, compareAtPrice, stock, sellsPastZero, hidden } = sku;
  return {
    id,
    code,
    options,
    price: amountToNumber(price, currency),
    compareAtPrice: compareAtPrice === null ? null : amountToNumber(compareAtPrice, currency),
    stock,
    sellsPastZero,
    hidden,
    available: isAvailable(sku),
  };
}
