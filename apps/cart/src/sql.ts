import type { Kysely, RawBuilder } from 'kysely';

/** A pool or a transaction. The stores write plain SQL, so no tables are declared. */
export type Sql = Kysely<unknown>;

/** Names a cart, an order or a checkout. An id means nothing without its shop. */
export interface RowKey {
  readonly shopId: string;
  readonly id: string;
}

export interface Table {
  readonly name: string;
  /** What makes a model out of a row. */
  readonly columns: RawBuilder<unknown>;
}
