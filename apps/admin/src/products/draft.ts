import type { WholeProductFragment as Product } from '../generated/operations.js';
import { toText } from './description.js';

export type { Product };

/** A product as its form holds it. A blank text is null. */
export interface Draft {
  title: string;
  handle: string | null;
  description: string | null;
  images: string[];
  hidden: boolean;
  taxClass: string | null;
  categoryIds: string[];
  skus: SkuDraft[];
}

export interface SkuDraft extends Omit<Product['skus'][number], 'id' | 'code' | 'price'> {
  /** Null until it is saved. */
  id: string | null;
  code: string | null;
  price: number | null;
}

export const BLANK_SKU: SkuDraft = {
  id: null,
  code: null,
  options: [],
  image: null,
  price: null,
  compareAtPrice: null,
  stock: null,
  sellsPastZero: false,
  hidden: false,
};

export function toDraft(product: Product | null): Draft {
  return {
    title: product?.title ?? '',
    handle: product?.handle ?? null,
    description: toText(product?.description ?? '') || null,
    images: product?.images ?? [],
    hidden: product?.hidden ?? false,
    taxClass: product?.taxClass ?? 'standard',
    categoryIds: product?.categories.map(({ id }) => id) ?? [],
    skus: product?.skus.map((sku) => ({ ...sku, code: sku.code || null })) ?? [BLANK_SKU],
  };
}
