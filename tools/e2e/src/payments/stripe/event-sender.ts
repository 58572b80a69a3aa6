import { setTimeout as sleep } from 'node:timers/promises';
import Stripe from 'stripe';
import type { StripeEvent } from './objects.js';

export type EventVerdict = 'pass' | 'drop' | 'double';

export interface EventControls {
  /** Where events are posted. One that happens while this is unset is never sent. */
  webhookUrl: string | undefined;
  /** Asked once for each event. It may take its time, which delays that event alone. */
  onEvent: ((event: StripeEvent) => EventVerdict | void | Promise<EventVerdict | void>) | undefined;
}

export interface Signing {
  secret?: string;
  /** In seconds since 1970. */
  timestamp?: number;
}

const RETRY_MS = 1000;

/** Posts signed events, each until it is answered with 2xx. */
export class EventSender {
  readonly #deliveries = new Set<Promise<void>>();
  #closed = false;

  constructor(
    private readonly secret: string,
    private readonly controls: EventControls,
  ) {}

  enqueue(event: StripeEvent): void {
    if (this.controls.webhookUrl === undefined) return;
    const delivery = this.#deliver(event).finally(() => this.#deliveries.delete(delivery));
    this.#deliveries.add(delivery);
  }

  async untilDelivered(): Promise<void> {
    while (this.#deliveries.size > 0) await Promise.all(this.#deliveries);
  }

  async send(event: object, { secret = this.secret, timestamp }: Signing = {}): Promise<number> {
    // Stripe indents its events, so a receiver that checks anything but the raw bytes fails.
    const payload = JSON.stringify(event, null, 2);
    const response = await fetch(this.controls.webhookUrl ?? '', {
      method: 'POST',
      headers: {
        'content-type': 'application/json; charset=utf-8',
        'stripe-signature': Stripe.webhooks.generateTestHeaderString({
          payload,
          secret,
          timestamp,
        }),
      },
      body: payload,
    });
    await response.arrayBuffer();
    return response.status;
  }

  close(): void {
    this.#closed = true;
  }

  async #deliver(event: StripeEvent): Promise<void> {
    const verdict = await this.controls.onEvent?.(event);
    if (verdict === 'drop') return;
    const copies = verdict === 'double' ? [event, event] : [event];
    await Promise.all(copies.map((copy) => this.#sendUntilAccepted(copy)));
  }

  async #sendUntilAccepted(event: StripeEvent): Promise<void> {
    while (!this.#closed && this.controls.webhookUrl !== undefined) {
      const status = await this.send(event).catch(() => undefined);
      if (status !== undefined && status < 300) return;
      await sleep(RETRY_MS);
    }
  }
}
