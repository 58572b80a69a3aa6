import { type Amount, multiplyAmount, sumAmounts } from '@pannier/money';
import type { Address } from '../addresses/address.js';

export interface CartItem {
  readonly productId: string;
  readonly skuId: string;
  readonly quantity: number;
  readonly unitPrice: Amount;
  /** The product's when the line was last changed. Left out for the standard one. */
  readonly taxClass?: string;
  /** Set when a cart that has an order is shown. It is not stored. */
  readonly bought?: true;
}

export interface CartDetails {
  readonly email?: string | null;
  readonly note?: string | null;
  readonly shippingAddress?: Address | null;
  readonly shippingRateId?: string | null;
  readonly discountCode?: string | null;
}

export type CartChange = 'PRODUCT_ADDED' | 'QUANTITY_SET' | 'DETAILS_SET' | 'CHECKED_OUT';

/** One version of a cart. Requests may share it, so it is never changed in place. */
export interface Cart {
  readonly shopId: string;
  readonly id: string;
  /** Null for a guest's cart. */
  readonly ownerId: string | null;
  readonly items: readonly CartItem[];
  readonly details: CartDetails | null;
  readonly version: number;
  readonly lastChange: CartChange | null;
  /** While a checkout is under way, the id that its order will have. */
  readonly attemptId: string | null;
  readonly orderId: string | null;
}

export function itemTotal({ unitPrice, quantity }: CartItem): Amount {
  return multiplyAmount(unitPrice, quantity);
}

export function subTotal(items: readonly CartItem[]): Amount {
  return sumAmounts(items.map(itemTotal));
}
