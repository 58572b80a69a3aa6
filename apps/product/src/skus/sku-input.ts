import { bounds, toImageUrl } from '@pannier/catalog-files';
import { boundedList, filledText, trimmedText } from '@pannier/graphql-server';
import { z } from 'zod';

const price = z.number().min(0, 'is negative');

const option = z.object({
  key: filledText(bounds.optionLength),
  value: filledText(bounds.optionLength),
});

export const imageRules = z
  .string()
  .transform(toImageUrl)
  .pipe(
    z
      .string('is neither an http(s) URL nor a path that starts with "/"')
      .max(bounds.imageUrlLength, `is longer than ${bounds.imageUrlLength} characters`),
  );

export const stockRules = z
  .number()
  .min(0, 'is negative')
  .max(bounds.stock, `is more than ${bounds.stock}`)
  .nullish();

export const skuRules = z.object({
  id: z.string().nullish(),
  code: trimmedText(bounds.skuCodeLength).nullish(),
  options: boundedList(option, bounds.optionsPerSku)
    .refine(
      (options) => new Set(options.map(({ key }) => key.toLowerCase())).size === options.length,
      'has the same key twice',
    )
    .nullish(),
  image: imageRules.nullish(),
  price,
  compareAtPrice: price.nullish(),
  stock: stockRules,
  expectedStock: z.number().nullish(),
  sellsPastZero: z.boolean().nullish(),
  hidden: z.boolean().nullish(),
});

export type SkuInput = z.output<typeof skuRules>;
