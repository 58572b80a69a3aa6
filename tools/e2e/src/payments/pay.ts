import type { Payment } from '../carts/testing/index.js';
import type { Client } from '../harness/index.js';

/** Presses a button on the test provider's page. The cart service does not know this gateway's port. */
export function press(
  gateway: Client,
  { url }: Payment,
  outcome: 'pay' | 'decline' = 'pay',
): Promise<Response> {
  const body = new URLSearchParams({ outcome });
  return fetch(gateway.url + new URL(url).pathname, { method: 'POST', body, redirect: 'manual' });
}
