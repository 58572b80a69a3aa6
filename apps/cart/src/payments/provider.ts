import type { IncomingHttpHeaders } from 'node:http';
import type { ShopProfile } from '../catalog/shop-profile.js';
import type { Refund, RefundState } from '../refunds/refund.js';
import type { Payment, PaymentState } from './payment.js';

/**
 * A way to take money. Any call may be repeated, also by two replicas at once. One that cannot tell
 * what happened rejects, and is made again; its error is logged, so it must quote nothing private.
 */
export interface Provider {
  /** Stored with each payment. Its events are posted to `/webhooks/NAME`. */
  readonly name: string;
  serves(shop: ShopProfile): boolean;
  /** Makes at most one payment for each `payment.id`, and gives its `reference` and `url`. */
  start(payment: Payment): Promise<PaymentState>;
  read(payment: Payment): Promise<PaymentState>;
  /** Keeps the shopper from paying. It may reject if that is too late. */
  expire(payment: Payment): Promise<PaymentState>;
  /** Makes at most one refund for each `refund.id`, or reads the one that it has made. */
  refund(refund: Refund, payment: Payment): Promise<RefundState>;
  /** Throws unless the provider sent it. Gives nothing for an event about something else. */
  readEvent?(body: Buffer, headers: IncomingHttpHeaders): ProviderEvent | undefined;
}

/** Only a prompt to ask the provider: nothing that an event says of money is believed. */
export interface ProviderEvent {
  readonly shopId: string;
  readonly paymentId: string;
  readonly refundId?: string;
  /** Its id of the refund, or else of the payment. The answer that gives it may not have come. */
  readonly reference?: string;
  /** The connected account that it comes from. */
  readonly account?: string;
}

export function providerOf(providers: readonly Provider[], { provider }: Payment): Provider {
  const found = providers.find(({ name }) => name === provider);
  if (!found) throw new Error(`A payment needs the provider "${provider}", which is not set up.`);
  return found;
}
