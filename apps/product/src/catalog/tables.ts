import type { OptionPair } from '@pannier/catalog-files';
import type { Amount } from '@pannier/money';
import type { ColumnType, Generated, Kysely } from 'kysely';

export interface CategoriesTable {
  shop_id: string;
  id: string;
  name: string;
}

export interface ProductsTable {
  shop_id: string;
  id: string;
  sequence: Generated<number>;
  handle: string;
  title: string;
  description: string | null;
  images: Generated<string[]>;
  hidden: Generated<boolean>;
  category_ids: Generated<string[]>;
  tax_class: Generated<string>;
  title_words: string;
  price: Amount;
  sku_code: string;
}

export interface SkusTable {
  shop_id: string;
  id: string;
  product_id: string;
  position: number;
  code: Generated<string>;
  /** Written as JSON text, because the driver would send an array as a PostgreSQL array. */
  options: ColumnType<OptionPair[], string | undefined, string>;
  image: string | null;
  price: Amount;
  compare_at_price: Amount | null;
  stock: number | null;
  held: Generated<number>;
  sells_past_zero: Generated<boolean>;
  hidden: Generated<boolean>;
}

export interface CategoryListingsTable {
  shop_id: string;
  product_id: string;
  category_id: string;
  hidden: boolean;
  sequence: number;
  title_words: string;
  price: Amount;
}

export interface CatalogTables {
  categories: CategoriesTable;
  products: ProductsTable;
  skus: SkusTable;
  category_listings: CategoryListingsTable;
}

/** A connection pool or a transaction. */
export type CatalogSql = Kysely<CatalogTables>;

/** One shop's catalog, as a pool or a transaction reaches it. */
export interface Catalog {
  readonly database: CatalogSql;
  readonly shopId: string;
}
