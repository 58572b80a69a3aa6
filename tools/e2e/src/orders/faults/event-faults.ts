import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '@pannier/testing';
import type { Random } from '../../harness/random.js';
import type { EventVerdict, StripeStandIn } from '../../payments/stripe/index.js';
import { type Stack, UNPAID_ORDER_SECONDS } from './stack.js';
import { until } from './until.js';

/** How many events, or deliveries, each of these faults meets at least. */
const COUNT = 12;

export function mistreatEvents(verdict: EventVerdict) {
  return ({ stripe }: Stack): Promise<void> => meetEvents(stripe, () => verdict);
}

/** Each by its own time, which can outlast its order. They arrive during later faults. */
export function delayEvents({ stripe }: Stack, random: Random): Promise<void> {
  return meetEvents(stripe, () => sleep(random.below(UNPAID_ORDER_SECONDS * 1500)));
}

async function meetEvents(stripe: StripeStandIn, hook: StripeStandIn['onEvent']): Promise<void> {
  const target = stripe.events.length + COUNT;
  stripe.onEvent = hook;
  await until(() => stripe.events.length >= target, 'Nothing happens at Stripe.');
  stripe.onEvent = undefined;
}

/** Says that an open session was paid. Were that believed, the audit would miss its charge. */
export async function forgeEvents({ stripe }: Stack): Promise<void> {
  const { open, paid } = await eventually(() => {
    const open = stripe.sessions.findLast(({ status }) => status === 'open');
    const paid = stripe.sessions.findLast(
      ({ account, payment_status }) => payment_status === 'paid' && account !== open?.account,
    );
    assert.ok(open && paid, 'Nobody pays.');
    return { open, paid };
  });
  const object = { ...open, status: 'complete', payment_status: 'paid' };
  const event = { object: 'event', type: 'checkout.session.completed', account: open.account };
  const lie = { ...event, data: { object } };
  // The owner of another account can give a paid session of theirs any metadata.
  const borrowed = { ...paid, metadata: open.metadata };

  const sendUntil = (status: number, ...sent: Parameters<StripeStandIn['send']>): Promise<void> =>
    eventually(async () => assert.equal(await stripe.send(...sent), status), {
      timeoutMs: 60_000,
      intervalMs: 250,
    });
  await Promise.all([
    sendUntil(400, lie, { secret: 'whsec_forged' }),
    sendUntil(400, lie, { timestamp: open.created - 301 }),
    sendUntil(200, lie),
    sendUntil(200, { ...event, account: paid.account, data: { object: borrowed } }),
  ]);
}

export async function failReceiver({ receiver }: Stack, random: Random): Promise<void> {
  let failures = 0;
  receiver.onDelivery = () => {
    failures += 1;
    return random.pick(['fail', 'hang-up'] as const);
  };
  await until(() => failures >= COUNT, 'No webhook is called.');
  receiver.onDelivery = undefined;
}
