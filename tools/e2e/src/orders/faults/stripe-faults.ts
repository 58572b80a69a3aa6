import { setTimeout as sleep } from 'node:timers/promises';
import { createGate } from '../../faults/fixtures/gate.js';
import type { Random } from '../../harness/random.js';
import type { Call, RequestVerdict, StripeRequest } from '../../payments/stripe/index.js';
import type { Stack } from './stack.js';
import { until } from './until.js';

const WRITES: readonly Call[] = ['sessions.create', 'sessions.expire', 'refunds.create'];
export const READS: readonly Call[] = [
  'sessions.retrieve',
  'paymentIntents.retrieve',
  'refunds.retrieve',
  'refunds.list',
];

const VICTIMS = ['cart', 'cart', 'cart', 'cart', 'postgres', 'gateway'] as const;

/** Kills while a call, or its answer, is held up. A call that is held is lost, or arrives after the restart. */
export async function killAtCall(call: Call, stack: Stack, random: Random): Promise<string> {
  const { stripe } = stack;
  const name = random.pick(VICTIMS);
  const moment = random.pick(['before', 'after']);
  const arrivesLate = random.oneIn(2);
  const restarted = createGate();
  let killed: Promise<void> | undefined;

  const isAwaited = (request: StripeRequest): boolean => !killed && request.call === call;
  stripe.onRequest = async (request) => {
    // Refunds are listed only after a 500 has left one in doubt.
    if (call === 'refunds.list' && request.call === 'refunds.create') {
      return random.pick(['fail-before', 'fail-after'] as const);
    }
    if (moment === 'after' || !isAwaited(request)) return 'pass';
    await (killed = stack[name].kill());
    return arrivesLate ? restarted.wait() : 'drop-request';
  };
  stripe.onReply = async (request) => {
    if (moment === 'after' && isAwaited(request)) await (killed = stack[name].kill());
  };
  await until(() => killed !== undefined, `Nothing calls ${call}.`);
  stripe.onRequest = stripe.onReply = undefined;

  await killed;
  await sleep(random.below(300));
  await stack[name].restart();
  restarted.open();
  return `${name} ${moment} ${call}`;
}

/** Each kind of call that writes meets each of these verdicts. Meanwhile, so do half of all other calls. */
export function misanswer(...verdicts: RequestVerdict[]) {
  return async ({ stripe }: Stack, random: Random): Promise<void> => {
    const due = new Map(WRITES.map((call) => [call, random.shuffle(verdicts)]));
    stripe.onRequest = ({ call }) =>
      due.get(call)?.pop() ?? (random.oneIn(2) ? random.pick(verdicts) : 'pass');
    await until(() => [...due.values()].flat().length === 0, 'A call to Stripe is never made.');
    stripe.onRequest = undefined;
  };
}
