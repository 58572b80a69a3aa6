import type { Amount } from '@pannier/money';
import type { Units } from '../catalog/stock.js';
import type { RowKey } from '../sql.js';

export interface Refund extends RowKey {
  readonly orderId: string;
  /** Null when no provider has anything to do. */
  readonly paymentId: string | null;
  /** The admin's. Null for a refund that nobody asked for. */
  readonly key: string | null;
  readonly reason: 'REQUESTED' | 'CANCELLED' | 'UNWANTED';
  readonly amount: Amount;
  readonly lines: readonly (Units & { readonly amount: Amount })[];
  readonly shipping: boolean;
  /** What it puts back on sale, once the provider has accepted it. Null if that was not asked for. */
  readonly restock: readonly Units[] | null;
  /** Whether the product service must still be told so. */
  readonly restockDue: boolean;
  readonly status: 'PENDING' | 'SUCCEEDED' | 'FAILED';
  /** Counts from 1, and goes up with each `needsNewKey`. */
  readonly attempt: number;
  /** The provider's id of it. Null until the provider has accepted it. */
  readonly reference: string | null;
  readonly failure: string | null;
  readonly createTime: Date;
}

/** A refund as its provider has it. */
export interface RefundState
  extends Pick<Refund, 'status'>, Partial<Pick<Refund, 'reference' | 'failure'>> {
  /** The call failed in a way that its idempotency key would only repeat. */
  readonly needsNewKey?: boolean;
}
