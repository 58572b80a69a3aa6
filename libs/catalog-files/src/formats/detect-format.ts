import { lookUp } from '../rows/fields.js';
import { bigcommerce, holdsItemKinds } from './bigcommerce.js';
import type { Format, Heading } from './format.js';
import { anyFieldFor, DISTINCT_FORMATS } from './known-headers.js';
import { plain } from './plain.js';
import { shopifyInventory } from './shopify-inventory.js';
import { shopify } from './shopify.js';
import { refusePlatform, UNREAD_PLATFORMS } from './unread-platforms.js';
import { wix } from './wix.js';
import { translateKey } from './woocommerce/translations.js';
import { holdsExportedStock, holdsProductTypes, woocommerce } from './woocommerce/woocommerce.js';

export interface DetectedFormat {
  readonly format: Format;
  /** Those that were given, with English keys where the file is translated. */
  readonly headings: readonly Heading[];
}

/** Tells a format by the headers that only it has. */
export function detectFormat(headings: readonly Heading[]): DetectedFormat {
  const ownKeys = headings.map(({ ownKey }) => ownKey);
  const distinct = DISTINCT_FORMATS.find(({ marks }) => hasMark(ownKeys, marks));
  if (distinct) return { format: distinct, headings };
  if (headings.some(holdsItemKinds)) return { format: bigcommerce, headings };
  for (const [name, marks] of Object.entries(UNREAD_PLATFORMS)) {
    if (hasMark(ownKeys, marks)) throw refusePlatform(name);
  }

  const keys = keysOf(headings);
  if (hasMark(keys, wix.marks)) return { format: wix, headings };
  if (hasMark(keys, shopifyInventory.marks) && !keys.some((key) => key.includes('price'))) {
    return { format: shopifyInventory, headings };
  }
  return detectInAnyLanguage(headings);
}

function detectInAnyLanguage(headings: readonly Heading[]): DetectedFormat {
  const english = toEnglish(headings);
  // Only a plain sheet has this field.
  const isTyped = headings.some(({ key, isMapped }) => isMapped && key === 'option');
  const translated = { format: isTyped ? plain : woocommerce, headings: english };
  if (hasMark(keysOf(english), woocommerce.marks)) return translated;
  if (hasMark(keysOf(headings), shopify.marks)) return { format: shopify, headings };
  if (english.some(({ key, values }) => key === 'type' && holdsProductTypes(values)))
    return translated;

  // An export of a few columns has no mark, and is no whole sheet either.
  const [own, all] = [plainFields(headings), plainFields(english)];
  const isWhole = (fields: string[]): boolean =>
    hasMark(fields, ['title price', 'sku price', 'sku salePrice', 'sku stock']);
  const isAlike = all.length > own.length || headings.some(holdsExportedStock);
  if (hasMark(own, ['title price']) || !isWhole(all) || !isAlike)
    return { format: plain, headings };
  return keysOf(headings).includes('price') ? { format: plain, headings: english } : translated;
}

/** WooCommerce never translates its product types, so their column is known in any language. */
function toEnglish(headings: readonly Heading[]): Heading[] {
  const keys = keysOf(headings);
  return headings.map((heading) => {
    const known = translateKey(heading.key);
    const isType = !heading.isMapped && !anyFieldFor(known) && holdsProductTypes(heading.values);
    const key = isType ? 'type' : known;
    if (keys.includes(key)) return heading;
    keys.push(key);
    return { ...heading, key };
  });
}

function hasMark(keys: readonly string[], marks: readonly string[]): boolean {
  return marks.some((mark) => mark.split(' ').every((key) => keys.includes(key)));
}

function keysOf(headings: readonly Heading[]): string[] {
  return headings.map(({ key }) => key);
}

function plainFields(headings: readonly Heading[]): string[] {
  return headings.flatMap(({ key }) => lookUp(plain.vocabulary, key) ?? []);
}
