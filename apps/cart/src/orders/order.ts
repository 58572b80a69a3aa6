import { type Amount, multiplyAmount, sumAmounts } from '@pannier/money';
import type { Address } from '../addresses/address.js';
import type { ShippingRate } from '../rates/rates.js';
import type { Shares, Totals } from '../totals/compute-totals.js';

export type OrderStatus = 'OPEN' | 'PAID' | 'FULFILLED' | 'CANCELLED' | 'CLOSED';

/** One from before there were totals has no shares. */
export interface OrderLine extends Partial<Shares> {
  readonly productId: string;
  readonly skuId: string;
  readonly productName: string;
  readonly skuName: string;
  readonly quantity: number;
  readonly price: Amount;
}

export interface Recipient {
  readonly userName: string;
  readonly userMobile: string | null;
  readonly address: string;
}

export interface Order extends Recipient {
  readonly shopId: string;
  readonly id: string;
  /** Rises with each order that is placed. */
  readonly position: number;
  readonly number: number;
  /** Null when the order came from a guest's cart. */
  readonly ownerId: string | null;
  readonly status: OrderStatus;
  /** Counts its changes. */
  readonly version: number;
  readonly orderLines: readonly OrderLine[];
  readonly email: string | null;
  readonly note: string | null;
  readonly shippingAddress: Address | null;
  readonly shippingRate: ShippingRate | null;
  readonly discountCode: string | null;
  /** Null for an order from before there were totals. */
  readonly totals: Totals | null;
  /** The payment whose money is this order's. Null if none came through a provider. */
  readonly paymentId: string | null;
  readonly test: boolean;
  readonly refunded: Amount;
  readonly tracking: Readonly<Record<'carrier' | 'number' | 'url', string | null>> | null;
  readonly createTime: Date;
  readonly purchaseTime: Date | null;
  readonly finishTime: Date | null;
}

export function lineTotal({ price, quantity }: Pick<OrderLine, 'price' | 'quantity'>): Amount {
  return multiplyAmount(price, quantity);
}

export function orderTotals({ totals, orderLines }: Order): Totals {
  if (totals) return totals;
  const total = sumAmounts(orderLines.map(lineTotal));
  return {
    subTotal: total,
    discount: 0,
    shipping: 0,
    tax: 0,
    taxIncluded: false,
    taxLines: [],
    total,
  };
}

export function leftToRefund(order: Order): Amount {
  return orderTotals(order).total - order.refunded;
}
