import type { ShopProfile } from '../catalog/shop-profile.js';
import type { Order } from '../orders/order.js';
import type { Refund } from '../refunds/refund.js';
import type { RowKey } from '../sql.js';

/** The receiver that stands for a shop's shoppers. Any other is the id of a webhook. */
export const MAIL = 'mail';

export interface Notice extends RowKey {
  readonly event: string;
  readonly createTime: Date;
  /** As the change left it. */
  readonly order: Order;
  readonly refund: Pick<Refund, 'id' | 'reason' | 'amount' | 'lines' | 'shipping'> | null;
}

/** How a try ended. It has no `failure` if the notice arrived. */
export interface Outcome {
  readonly responseStatus?: number;
  readonly failure?: string;
}

export type Send = (notice: Notice, shop: ShopProfile) => Promise<Outcome>;
