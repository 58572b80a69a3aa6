import { bounds, sanitiseDescription } from '@pannier/catalog-files';
import { boundedList, filledText, taxClassRules } from '@pannier/graphql-server';
import { z } from 'zod';
import { imageRules, skuRules, type SkuInput } from '../skus/sku-input.js';

/** Measured again once it is sanitised, since escaping makes a text longer. */
const html = z
  .string()
  .max(bounds.descriptionLength, `is longer than ${bounds.descriptionLength} characters`);

export const productRules = z.object({
  id: z.string().nullish(),
  expectedVersion: z.string().nullish(),
  handle: filledText(bounds.handleLength).nullish(),
  title: filledText(bounds.titleLength),
  description: html.transform(sanitiseDescription).pipe(html.nullable()).nullish(),
  images: boundedList(imageRules, bounds.imagesPerProduct).nullish(),
  hidden: z.boolean().nullish(),
  categoryIds: boundedList(z.string(), bounds.categoriesPerProduct)
    .transform((ids) => [...new Set(ids)])
    .nullish(),
  taxClass: taxClassRules.optional(),
  skus: boundedList(skuRules, bounds.skusPerProduct)
    .min(1, 'is empty, and a product needs at least one SKU')
    .refine(hasDistinctIds, 'has the same id twice'),
});

export type ProductInput = z.output<typeof productRules>;

function hasDistinctIds(skus: readonly SkuInput[]): boolean {
  const ids = skus.flatMap(({ id }) => id ?? []);
  return new Set(ids).size === ids.length;
}
