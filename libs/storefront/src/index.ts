import { fileURLToPath } from 'node:url';
import type { Theme } from '@pannier/pages';
import { money } from './money.js';
import { toSkuChoices } from './sku-choices.js';

export { serveDemoPictures } from './serve-demo-pictures.js';

export const storefront: Theme = {
  folder: fileURLToPath(new URL('templates/', import.meta.url)),
  filters: { money, sku_choices: toSkuChoices },
  personalTypes: ['Cart', 'Order'],
  sharedField: { name: 'shop', query: 'query PageShop { shop { name currency domains } }' },
};
