import { setTimeout as sleep } from 'node:timers/promises';
import type { ProxiedRequest } from '@pannier/testing';
import { isReservation } from '../../harness/batches.js';
import type { Random } from '../../harness/random.js';
import type { Killable, Stack } from './stack.js';

const MUTATIONS = /checkout|startPayment|cancelOrder|refundOrder/;

/** Kills while a reservation, or its reply, is held up in the proxy: the worst of moments. */
export async function killInMidCheckout(
  victim: Killable,
  { product }: Stack,
  random: Random,
): Promise<void> {
  const hook = random.oneIn(3) ? 'onRequest' : 'onReply';
  await new Promise<void>((resolve) => {
    product.proxy[hook] = async (request: ProxiedRequest) => {
      if (!isReservation(request)) return;
      product.proxy[hook] = undefined;
      const killed = victim.kill();
      resolve(killed);
      await killed;
    };
  });
  await sleep(random.below(300));
  await victim.restart();
}

/** The work is done, but the gateway or the cart service never hears of it. */
export async function dropReplies({ product, cart }: Stack, random: Random): Promise<void> {
  product.proxy.onRequest = ({ url }) => (url.startsWith('/stock/') ? 'drop-reply' : 'pass');
  await sleep(300 + random.below(500));
  product.proxy.onRequest = undefined;

  cart.proxy.onRequest = ({ body }) => (MUTATIONS.test(body) ? 'drop-reply' : 'pass');
  await sleep(300 + random.below(500));
  cart.proxy.onRequest = undefined;
}

/** The cart service gives them up, and by the time that they arrive many have been released. */
export async function deliverReservationsLate(
  { product: { proxy } }: Stack,
  random: Random,
): Promise<void> {
  const heldUp: ProxiedRequest[] = [];
  proxy.onRequest = (request) => {
    if (!isReservation(request)) return 'pass';
    heldUp.push(request);
    return 'drop-request';
  };
  await sleep(500 + random.below(1000));
  proxy.onRequest = undefined;

  for (const { method, url, headers, body } of heldUp) {
    const response = await fetch(proxy.target + url, {
      method,
      headers: {
        authorization: headers.authorization ?? '',
        'content-type': headers['content-type'] ?? '',
      },
      body,
    });
    await response.arrayBuffer();
  }
}
