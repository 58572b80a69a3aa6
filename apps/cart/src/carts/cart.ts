import { type Amount, multiplyAmount, sumAmounts } from '@pannier/money';

export interface CartItem {
  readonly productId: string;
  readonly skuId: string;
  readonly quantity: number;
  readonly unitPrice: Amount;
  /** Set when a cart that has an order is shown. It is not stored. */
  readonly bought?: true;
}

export type CartChange = 'PRODUCT_ADDED' | 'QUANTITY_SET' | 'CHECKED_OUT';

/** One version of a cart. Requests may share it, so it is never changed in place. */
export interface Cart {
  readonly shopId: string;
  readonly id: string;
  /** Null for a guest's cart. */
  readonly ownerId: string | null;
  readonly items: readonly CartItem[];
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
