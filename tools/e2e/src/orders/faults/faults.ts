import { setTimeout as sleep } from 'node:timers/promises';
import type { ProxiedRequest } from '@pannier/testing';
import type { Dice } from '../../harness/dice.js';
import type { Killable, Stack } from './stack.js';

/** Breaks something, and resolves when it is mended. */
type Fault = (stack: Stack, dice: Dice) => Promise<void>;

export const faults: Record<string, Fault> = {
  'kill the cart service': (stack, dice) => killInMidCheckout(stack.cart, stack, dice),
  'kill the product service': (stack, dice) => killInMidCheckout(stack.product, stack, dice),
  'kill PostgreSQL': (stack, dice) => killInMidCheckout(stack.postgres, stack, dice),
  'drop replies': dropReplies,
  'deliver reservations late': deliverReservationsLate,
};

const isReservation = ({ method }: ProxiedRequest): boolean => method === 'PUT';

/** Kills while a reservation, or its reply, is held up in the proxy: the worst of moments. */
async function killInMidCheckout(victim: Killable, { product }: Stack, dice: Dice): Promise<void> {
  const hook = dice.oneIn(3) ? 'onRequest' : 'onReply';
  await new Promise<void>((resolve) => {
    product.proxy[hook] = async (request: ProxiedRequest) => {
      if (!isReservation(request)) return;
      product.proxy[hook] = undefined;
      const killed = victim.kill();
      resolve(killed);
      await killed;
    };
  });
  await sleep(dice.below(300));
  await victim.restart();
}

/** The work is done, but the gateway or the cart service never hears of it. */
async function dropReplies({ product, cart }: Stack, dice: Dice): Promise<void> {
  product.proxy.onRequest = ({ url }) => (url.startsWith('/stock/') ? 'drop-reply' : 'pass');
  await sleep(300 + dice.below(500));
  product.proxy.onRequest = undefined;

  cart.proxy.onRequest = ({ body }) => (/checkout|cancelOrder/.test(body) ? 'drop-reply' : 'pass');
  await sleep(300 + dice.below(500));
  cart.proxy.onRequest = undefined;
}

/** The cart service gives them up, and by the time that they arrive many have been released. */
async function deliverReservationsLate({ product: { proxy } }: Stack, dice: Dice): Promise<void> {
  const heldUp: ProxiedRequest[] = [];
  proxy.onRequest = (request) => {
    if (!isReservation(request)) return 'pass';
    heldUp.push(request);
    return 'drop-request';
  };
  await sleep(500 + dice.below(1000));
  proxy.onRequest = undefined;

  for (const { method, url, headers, body } of heldUp) {
    const response = await fetch(proxy.target + url, {
      method,
      headers: { authorization: headers.authorization ?? '', 'content-type': 'application/json' },
      body,
    });
    await response.arrayBuffer();
  }
}
