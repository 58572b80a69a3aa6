import { type Order, Refusal } from '../../carts/testing/index.js';
import type { Units } from './read-orders.js';
import type { Shop } from './shops.js';

export interface RefundRequest {
  lines?: Units[];
  shipping?: boolean;
  amount?: number;
  restock?: boolean;
}

/** An order that was acknowledged, and what was done and said about it since. */
export interface Purchase {
  readonly shop: Shop;
  readonly order: Order;
  /** Each status that an answer gave it. */
  readonly statuses: Set<string>;
  /** Of the sessions that its shopper was sent to. */
  readonly paymentUrls: Set<string>;
  /** One for each key that the shop accepted, oldest first. */
  readonly refundRequests: RefundRequest[];
  /** Whether an admin tried `markOrderPaid`. */
  mayBeMarkedPaid: boolean;
}

/** What the shop has told its shoppers and admins, and must stand by. */
export class Ledger {
  readonly purchases = new Map<string, Purchase>();
  /** The carts whose checkout was tried and gave no order. */
  readonly cartsInDoubt = new Map<string, Shop>();
  /** How often each error code was seen. */
  readonly errors: Record<string, number> = {};

  addPurchase(shop: Shop, order: Order): Purchase {
    const purchase: Purchase = {
      shop,
      order,
      statuses: new Set([order.status]),
      paymentUrls: new Set(),
      refundRequests: [],
      mayBeMarkedPaid: false,
    };
    this.purchases.set(order.id, purchase);
    return purchase;
  }

  /** Counts a refusal, and throws any other error. */
  readonly noteRefusal = (error: unknown): Refusal => {
    if (!(error instanceof Refusal)) throw error;
    this.errors[error.code] = (this.errors[error.code] ?? 0) + 1;
    return error;
  };
}
