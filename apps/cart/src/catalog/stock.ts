import { type Caller, type JsonRequest, SHOP_HEADER } from '@pannier/graphql-server';
import type { Amount } from '@pannier/money';
import type { CartItem } from '../carts/cart.js';
import type { RowKey } from '../sql.js';
import { CALL_TIMEOUT_MS, type ProductService } from './product-service.js';

/** A line as the catalog stood at the reservation. If it is UNAVAILABLE, read only `skuId`. */
export interface ReservedLine {
  readonly skuId: string;
  readonly quantity: number;
  readonly productId: string;
  readonly title: string;
  readonly code: string;
  readonly options: readonly { readonly value: string }[];
  readonly price: Amount;
  /** A reservation from before there were classes has none. */
  readonly taxClass?: string;
  readonly stock: number | null;
  readonly problem: 'UNAVAILABLE' | 'OUT_OF_STOCK' | null;
}

export interface Units {
  readonly skuId: string;
  readonly quantity: number;
}

export interface Reservation {
  readonly status: 'HELD' | 'REFUSED' | 'RELEASED' | 'FULFILLED';
  readonly lines: readonly ReservedLine[];
}

const MAX_TRIES = 3;

/**
 * Takes all the stock if the items cost `total` today, or none. The product service remembers its
 * answer for each order, so a lost reply is simply asked for again. If this rejects, nobody knows.
 */
export async function reserveStock(
  productService: ProductService,
  { shopId, id }: RowKey,
  { items, total }: { items: readonly CartItem[]; total: Amount },
  caller: Caller,
): Promise<Reservation> {
  const lines = items.map(({ skuId, quantity }) => ({ skuId, quantity }));
  const body = { orderId: id, lines, total };
  const request = stockRequest(shopId, 'PUT', `reservations/${id}`, caller, body);
  const lastStart = performance.now() + CALL_TIMEOUT_MS + 500;
  for (let tries = 1; ; tries++) {
    try {
      return await productService.reserve(request);
    } catch (error) {
      if (tries === MAX_TRIES || performance.now() > lastStart) throw error;
    }
  }
}

/** Safe to repeat, and safe before the reservation has arrived, which then takes nothing. */
export function releaseStock(
  productService: ProductService,
  { shopId, id }: RowKey,
  caller: Caller | undefined,
): Promise<void> {
  return productService.call(stockRequest(shopId, 'DELETE', `reservations/${id}`, caller));
}

/** Says that these orders' stock has left the shop, and will never be released. */
export function fulfillReservations(
  productService: ProductService,
  shopId: string,
  orderIds: readonly string[],
): Promise<void> {
  return productService.call(stockRequest(shopId, 'POST', 'fulfilments', undefined, { orderIds }));
}

/** Safe to repeat. It does nothing for an order whose stock has been released. */
export function restock(
  productService: ProductService,
  shopId: string,
  body: { refundId: string; orderId: string; lines: readonly Units[]; isFulfilled: boolean },
): Promise<void> {
  return productService.call(stockRequest(shopId, 'POST', 'restocks', undefined, body));
}

function stockRequest(
  shopId: string,
  method: 'PUT' | 'DELETE' | 'POST',
  path: string,
  caller: Caller | undefined,
  body?: object,
): JsonRequest {
  return {
    method,
    path: `/stock/${path}`,
    headers: { [SHOP_HEADER]: shopId },
    body: body && JSON.stringify(body),
    isRead: false,
    caller,
  };
}
