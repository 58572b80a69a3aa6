import type { ProductDraft, SkuUpdate } from '../drafts/draft.js';
import type { Vocabulary } from '../rows/fields.js';
import type { Column, Row } from '../rows/row.js';

export type FormatName =
  | 'shopify'
  | 'shopify-inventory'
  | 'woocommerce'
  | 'wix'
  | 'squarespace'
  | 'bigcommerce'
  | 'magento'
  | 'square'
  | 'etsy'
  | 'google'
  | 'plain';

/** A column, before it is known what it feeds. */
export interface Heading extends Column {
  readonly ownKey: string;
  /** The header's own key, or the target that `--map` gave it. */
  readonly key: string;
  readonly isMapped: boolean;
  /** The filled cells of the first rows. */
  readonly values: readonly string[];
}

/** The rows of one group, in the file's order. */
export type RowGroup = readonly [Row, ...Row[]];

export interface GroupKey {
  /** Rows with one key are read together. A row without one is read alone. */
  readonly key?: string | undefined;
  /** The keys of other rows that belong to this one. */
  readonly aliases?: readonly string[] | undefined;
}

/** The row before another, and the key that it got. */
export interface RowAbove {
  readonly row: Row;
  readonly key: string;
}

/** One platform's way to lay products out in rows. */
export interface Format {
  readonly name: FormatName;
  /** Completes "read as …". */
  readonly label: string;
  /** The keys of headers that only it has. Those in one string must all be there. */
  readonly marks: readonly string[];
  /** Every field that the format reads, with the headers that mean it. */
  readonly vocabulary: Vocabulary;
  /** True where people add columns by hand, so that a plain sheet's headers are read too. */
  readonly isEdited?: boolean;
  groupKey(row: Row, above: RowAbove | undefined): GroupKey;
  /** Absent where a file never holds whole products. */
  read?(rows: RowGroup): ProductDraft[];
  /** Absent where a row's price or stock depends on more than an update reads. */
  readUpdates?(rows: RowGroup): SkuUpdate[];
}
