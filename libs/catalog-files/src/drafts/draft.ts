import type { Amount } from '@pannier/money';
import type { Row } from '../rows/row.js';

export interface OptionPair {
  key: string;
  value: string;
}

/** How Shopify writes that a product has no options. */
export const NO_OPTIONS: OptionPair = { key: 'Title', value: 'Default Title' };

/** Here and below, undefined means that the file has no such column: the shop's value stays. */
export interface SkuDraft {
  readonly row: Row;
  readonly options: readonly OptionPair[];
  readonly price: Amount;
  readonly code: string | undefined;
  readonly image?: string | null | undefined;
  readonly compareAtPrice: Amount | null | undefined;
  /** What is on the shelf, with the units that orders hold. */
  readonly stock: number | null | undefined;
  /** True when a null `stock` only says "in stock", which is no reason to forget a count. */
  readonly keepsCount?: boolean | undefined;
  /** The row of which `stock` is a share, where several SKUs have one stock. */
  readonly stockRow?: number | undefined;
  readonly sellsPastZero?: boolean | undefined;
  readonly hidden?: boolean | undefined;
}

export interface ProductDetails {
  /** The handle, in a file that has them. It is then what finds the product on a later import. */
  readonly handle?: string | undefined;
  /** What finds the product in any other file, such as `woocommerce:741` or `code:mug-1`. */
  readonly key?: string | undefined;
  readonly title: string;
  readonly description: string | null | undefined;
  readonly images: readonly string[] | undefined;
  readonly categories: readonly string[] | undefined;
  readonly hidden: boolean | undefined;
}

/** A product as the file has it, checked against the catalog's rules. */
export interface ProductDraft extends ProductDetails {
  /** Empty when bad rows leave nothing to import. The shop's product is then left alone. */
  readonly skus: readonly SkuDraft[];
  /** False when a bad row was dropped, whose SKU in the shop must not be taken for a removed one. */
  readonly isComplete: boolean;
}

/** A new price or stock for a SKU that the shop has. What is undefined stays as it is. */
export interface SkuUpdate extends Pick<SkuDraft, 'stock' | 'keepsCount'> {
  readonly row: Row;
  readonly code: string;
  /** With `optionValues`, it finds a SKU whose code is empty or shared. */
  readonly handle: string | undefined;
  readonly optionValues: readonly string[] | undefined;
  readonly price?: Amount | undefined;
  readonly compareAtPrice?: Amount | null | undefined;
  /** True when `price` is a sale's, and the file does not say what it is down from. */
  readonly isSale?: boolean | undefined;
}

export function handleKey(handle: string): string {
  return `handle:${handle}`;
}

/** False for what people type where there is none. */
export function isCode(text: string): boolean {
  return !/^(?:n\/?a|none|tb[ad]|[-–?0]*)$/i.test(text);
}

export function codeKey(code: string): string {
  return `code:${code.toLowerCase()}`;
}

export function titleKey(title: string): string | undefined {
  return title === '' ? undefined : `title:${title.toLowerCase().replace(/\s+/g, ' ')}`;
}

/** Equal for the same options, whatever their order or case. */
export function optionsKey(options: readonly OptionPair[]): string {
  return options
    .map(({ key, value }) => `${key}\0${value}`.toLowerCase())
    .sort()
    .join('\0');
}
