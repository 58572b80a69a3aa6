import type { OptionPair } from '@pannier/catalog-files';
import type { Amount } from '@pannier/money';
import { sql } from 'kysely';
import type { Catalog, CatalogSql } from '../catalog/tables.js';

export interface ReservationRequest {
  /** Each SKU at most once. */
  lines: { skuId: string; quantity: number }[];
  /** Nothing is taken unless the lines cost exactly this at today's prices. */
  total: Amount;
}

interface Restocking extends Pick<ReservationRequest, 'lines'> {
  refundId: string;
  orderId: string;
  /** The order's reservation cannot tell once it was removed. */
  isFulfilled: boolean;
}

/** A line as the catalog stood when it was asked for. A SKU that is gone has nulls. */
export interface ReservedLine {
  skuId: string;
  quantity: number;
  productId: string | null;
  title: string | null;
  code: string | null;
  options: OptionPair[] | null;
  price: Amount | null;
  taxClass: string | null;
  /** Before its statement. Null when it was not tracked: nothing was taken, and none goes back. */
  stock: number | null;
  problem: 'UNAVAILABLE' | 'OUT_OF_STOCK' | null;
}

export interface Reservation {
  /** A refusal with no problem on any line is a refusal of the total. */
  status: 'HELD' | 'REFUSED' | 'RELEASED' | 'FULFILLED';
  lines: ReservedLine[];
}

/**
 * Takes the stock of all lines or of none, reading prices and stock from the tables and never from
 * a cache. An order's first answer stands, a refusal too, until its stock is released.
 */
export async function reserveStock(
  { database, shopId }: Catalog,
  orderId: string,
  { lines, total }: ReservationRequest,
): Promise<Reservation> {
  const skuIds = lines.map((line) => line.skuId);
  const quantities = lines.map((line) => line.quantity);
  const { rows } = await sql<Reservation>`
    select status, lines
    from reserve_stock(${orderId}, ${skuIds}, ${quantities}, ${total}, ${shopId})
  `.execute(database);
  return rows[0] as Reservation;
}

/** Puts back what the order took, once. Afterwards the order can take nothing. */
export async function releaseStock({ database, shopId }: Catalog, orderId: string): Promise<void> {
  await sql`select release_stock(${orderId}, ${shopId})`.execute(database);
}

/** Afterwards the orders hold nothing, and nothing of theirs can be released. */
export async function fulfillReservations(
  { database, shopId }: Catalog,
  orderIds: string[],
): Promise<void> {
  await sql`select fulfill_stock(${orderIds}, ${shopId})`.execute(database);
}

/** Puts units of an order back on sale, once for each refund. */
export async function restock(
  { database, shopId }: Catalog,
  { refundId, orderId, lines, isFulfilled }: Restocking,
): Promise<void> {
  await sql`
    select restock(${refundId}, ${orderId}, ${JSON.stringify(lines)}, ${isFulfilled}, ${shopId})
  `.execute(database);
}

/**
 * One that holds no stock serves only to make a late reservation harmless, and a checkout tries for
 * seconds, not days. Gives how many were removed.
 */
export async function removeOldReservations(database: CatalogSql, limit: number): Promise<number> {
  const { numAffectedRows } = await sql`
    delete from stock_reservations where ctid = any(array(
      select ctid from stock_reservations
      where status <> 'HELD' and created_at < now() - interval '7 days'
      order by created_at limit ${limit} for update skip locked
    ))
  `.execute(database);
  return Number(numAffectedRows);
}
