import type { Amount, Currency } from '@pannier/money';
import type { RowKey } from '../sql.js';

export type PaymentStatus = 'PENDING' | 'SUCCEEDED' | 'FAILED' | 'EXPIRED';

/** What a provider is told. It is stored before the first call, so each repetition is the same. */
export interface PaymentRequest {
  readonly currency: Currency;
  readonly description: string;
  readonly email: string | null;
  /** The order's page. */
  readonly returnUrl: string;
  /** The shop's connected account. Null for the operator's own. */
  readonly account: string | null;
}

export interface Payment extends RowKey {
  readonly orderId: string;
  /** Null for a total of zero, which has no request either and is never pending. */
  readonly provider: string | null;
  readonly amount: Amount;
  readonly request: PaymentRequest;
  readonly status: PaymentStatus;
  /** The shopper has done their part, and the money may take days. */
  readonly processing: boolean;
  /** The provider's id of it. Null until an answer to its start has come. */
  readonly reference: string | null;
  readonly url: string | null;
  /** The provider's id of the money, where that is another. */
  readonly charge: string | null;
  readonly createTime: Date;
}

export const TEST_PROVIDER = 'test';

/** A payment as its provider has it. */
export interface PaymentState
  extends
    Pick<Payment, 'status'>,
    Partial<Pick<Payment, 'processing' | 'reference' | 'url' | 'charge'>> {
  /** What was paid, once it has SUCCEEDED. Anything but the order's total is refunded. */
  readonly paid?: { readonly amount: Amount; readonly currency: string };
  /** A sentence for the shopper, if it FAILED to start and another try would too. */
  readonly refusal?: string;
}
