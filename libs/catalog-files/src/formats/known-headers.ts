import { type Field, fieldNamed, lookUp, optionField } from '../rows/fields.js';
import { bigcommerce } from './bigcommerce.js';
import { etsy } from './etsy.js';
import { google, meta } from './google.js';
import { magento } from './magento.js';
import { plain } from './plain.js';
import { shopify } from './shopify.js';
import { square } from './square.js';
import { squarespace } from './squarespace.js';
import { wix } from './wix.js';
import { translateKey } from './woocommerce/translations.js';
import { woocommerce } from './woocommerce/woocommerce.js';

/** No typed sheet has their marks, so a file keeps its format whatever `--map` makes of those. */
export const DISTINCT_FORMATS = [squarespace, bigcommerce, magento, square, etsy, meta, google];

/** What a target of `--map` means: a field, or a header in the first of these that knows it. */
export function anyFieldFor(key: string): Field | undefined {
  return (
    fieldNamed(key) ??
    optionField(key) ??
    [plain, woocommerce, shopify, wix]
      .map(({ vocabulary }) => lookUp(vocabulary, key))
      .find(Boolean)
  );
}

export function isKnownHeader(key: string): boolean {
  return (
    anyFieldFor(translateKey(key)) !== undefined ||
    DISTINCT_FORMATS.some(({ vocabulary }) => lookUp(vocabulary, key))
  );
}
