import { EventEmitter, on, once } from 'node:events';
import { DEMO_PRODUCT_IDS } from '@pannier/e2e';
import { eventually } from '@pannier/testing';
import { createClient, type Client } from 'graphql-ws';
import { WebSocket } from 'ws';
import type { Stack } from './start-stack.js';

const SUBSCRIPTION = `subscription ($id: ID!) {
  cartChanged(cartId: $id) { subTotal items { quantity product { title price } } }
}`;
const CHANGE = `mutation ($id: ID!) {
  addProductToCart(cartId: $id, productId: "${DEMO_PRODUCT_IDS[0]}") { id }
}`;
const CONNECTIONS_AT_ONCE = 100;
const DELIVERY_TIMEOUT_MS = 60_000;

/** Milliseconds until one subscriber had one event. */
export interface Delivery {
  readonly sinceCommit: number;
  readonly sinceRequest: number;
}

/** Subscribers to carts, each on a WebSocket of its own. */
export class Audience {
  readonly #stack: Stack;
  readonly #cartIds: readonly string[];
  readonly #clients: Client[] = [];
  readonly #arrivals = new EventEmitter();

  /** A cart gets a subscriber for each time that it is named. */
  constructor(stack: Stack, cartIds: readonly string[]) {
    this.#stack = stack;
    this.#cartIds = cartIds;
  }

  async open(): Promise<void> {
    for (const id of this.#cartIds) {
      const count = this.#clients.push(this.#subscribe(id));
      if (count % CONNECTIONS_AT_ONCE === 0) await this.#untilOpen(count);
    }
    await this.#untilOpen(this.#cartIds.length);
  }

  /** Changes a cart, and waits until each of its subscribers has heard. */
  async change(id: string): Promise<Delivery[]> {
    const { gateway, commits } = this.#stack;
    const signal = AbortSignal.timeout(DELIVERY_TIMEOUT_MS);
    const arrivals = on(this.#arrivals, id, { signal }) as AsyncIterable<[number]>;
    const commit = once(commits, 'notification', { signal }).then(() => performance.now());
    const requestedAt = performance.now();
    const [committedAt] = await Promise.all([commit, gateway.data(CHANGE, { id })]);

    const expected = this.#cartIds.filter((cartId) => cartId === id).length;
    const deliveries: Delivery[] = [];
    for await (const [arrivedAt] of arrivals) {
      deliveries.push({
        sinceCommit: arrivedAt - committedAt,
        sinceRequest: arrivedAt - requestedAt,
      });
      if (deliveries.length === expected) break;
    }
    return deliveries;
  }

  async close(): Promise<void> {
    for (const client of this.#clients.splice(0)) await client.dispose();
    await this.#untilOpen(0);
  }

  #subscribe(id: string): Client {
    const url = `${this.#stack.gateway.url.replace('http', 'ws')}/graphql`;
    const client = createClient({ url, webSocketImpl: WebSocket, retryAttempts: 0 });
    const fail = (cause: unknown): void => {
      if (this.#clients.length > 0)
        this.#arrivals.emit('error', new Error('A subscriber failed.', { cause }));
    };
    client.subscribe(
      { query: SUBSCRIPTION, variables: { id } },
      {
        next: ({ errors }) => (errors ? fail(errors) : this.#arrivals.emit(id, performance.now())),
        error: fail,
        complete() {},
      },
    );
    return client;
  }

  #untilOpen(count: number): Promise<void> {
    return eventually(async () => {
      const metrics = await (await fetch(`${this.#stack.cart.url}/metrics`)).text();
      const open = Number(/^pannier_subscriptions_open (\d+)/m.exec(metrics)?.[1]);
      if (open !== count) throw new Error(`${open} subscriptions are open, and not ${count}.`);
    });
  }
}
