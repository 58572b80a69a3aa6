import { fileURLToPath } from 'node:url';
import { toSkuChoices } from './sku-choices.js';

/** Where the built-in templates lie. */
export const storefrontFolder = fileURLToPath(new URL('.', import.meta.url));

/** The Liquid filters that know about products. */
export const storefrontFilters = { sku_choices: toSkuChoices };
