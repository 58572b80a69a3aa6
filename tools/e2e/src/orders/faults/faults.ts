import type { Random } from '../../harness/random.js';
import { delayEvents, failReceiver, forgeEvents, mistreatEvents } from './event-faults.js';
import type { Stack } from './stack.js';
import { deliverReservationsLate, dropReplies, killInMidCheckout } from './stock-faults.js';
import { killAtCall, misanswer, READS } from './stripe-faults.js';

/** Breaks something, and resolves when it is mended. It may say what exactly it did. */
export type Fault = (stack: Stack, random: Random) => Promise<string | void>;

const ofCalls: Record<string, Fault> = {
  'kill the cart service': (stack, random) => killInMidCheckout(stack.cart, stack, random),
  'kill the product service': (stack, random) => killInMidCheckout(stack.product, stack, random),
  'kill PostgreSQL': (stack, random) => killInMidCheckout(stack.postgres, stack, random),
  'drop replies': dropReplies,
  'deliver reservations late': deliverReservationsLate,

  'kill as a session is made': (stack, random) => killAtCall('sessions.create', stack, random),
  'kill as a session is expired': (stack, random) => killAtCall('sessions.expire', stack, random),
  'kill as a refund is made': (stack, random) => killAtCall('refunds.create', stack, random),
  'kill as Stripe is read': (stack, random) => killAtCall(random.pick(READS), stack, random),
  'lose calls and answers': misanswer('drop-request', 'drop-reply'),
  'answer 500': misanswer('fail-before', 'fail-after'),
  'answer 429 and 503': misanswer('rate-limit', 'unavailable'),
};

const ofEvents: Record<string, Fault> = {
  'double events': mistreatEvents('double'),
  'never send events': mistreatEvents('drop'),
  'send events late and out of order': delayEvents,
  'forge events': forgeEvents,
  'fail the webhook receiver': failReceiver,
};

/** The faults of a group take turns, and the groups run side by side. */
export const faultGroups = [ofCalls, ofEvents].map((group) => Object.entries(group));
