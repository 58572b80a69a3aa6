import { type Amount, multiplyAmount, sumAmounts } from '@pannier/money';

export type OrderStatus = 'OPEN' | 'PAID' | 'FULFILLED' | 'CANCELLED' | 'CLOSED';

export interface OrderLine {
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
  /** Null when the order came from a guest's cart. */
  readonly ownerId: string | null;
  readonly status: OrderStatus;
  /** Counts the changes of status. */
  readonly version: number;
  readonly orderLines: readonly OrderLine[];
  readonly createTime: Date;
  readonly purchaseTime: Date | null;
  readonly finishTime: Date | null;
}

export function lineTotal({ price, quantity }: Pick<OrderLine, 'price' | 'quantity'>): Amount {
  return multiplyAmount(price, quantity);
}

export function orderTotal({ orderLines }: Order): Amount {
  return sumAmounts(orderLines.map(lineTotal));
}
