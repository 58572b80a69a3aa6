import { setTimeout as sleep } from 'node:timers/promises';
import type { Visit } from './scenario.js';
import { UNPAID_ORDER_SECONDS } from './stack.js';

type Way = (visit: Visit) => Promise<unknown>;

const ORDER_LIFE_MS = UNPAID_ORDER_SECONDS * 1000;

const WAYS_TO_PAY: readonly Way[] = [
  payByCard,
  payByCard,
  payByDebit,
  payInTheLastSecond,
  markPaid,
  together(payByCard, payByCard),
  together(payByCard, payByDebit),
  together(payByCard, cancel),
  together(payByDebit, cancel),
  together(payByCard, markPaid),
  together(payByDebit, markPaid),
];

const WAYS_TO_LEAVE: readonly Way[] = [
  () => Promise.resolve(),
  startPayment,
  cancel,
  together(startPayment, cancel),
];

/** What a shopper does with a new order. False if they certainly left it unpaid. */
export async function payOrNot(visit: Visit): Promise<boolean> {
  const { random, purchase, ledger } = visit;
  if (purchase.order.status === 'PAID') return true;
  const leaves = random.oneIn(4);
  const way = random.pick(leaves ? WAYS_TO_LEAVE : WAYS_TO_PAY);
  await way(visit).catch(ledger.noteRefusal);
  return !leaves;
}

/** As in two tabs. Each goes on if the other is refused. */
function together(...ways: Way[]): Way {
  return (visit) => Promise.all(ways.map((way) => way(visit).catch(visit.ledger.noteRefusal)));
}

/** Gives the address of Stripe's page, or null if there is nothing left to do there. */
async function startPayment({ purchase, ledger, random }: Visit): Promise<string | null> {
  const start = (): Promise<{ url: string | null }> =>
    purchase.shop.guest.ask('mutation ($id: ID!) { startPayment(orderId: $id) { url } }', {
      id: purchase.order.id,
    });
  const { url } = await start().catch(async (error: unknown) => {
    ledger.noteRefusal(error);
    await sleep(random.below(2000));
    return start();
  });
  if (url) purchase.paymentUrls.add(url);
  return url;
}

async function payByCard(visit: Visit): Promise<void> {
  const url = await startPayment(visit);
  await sleep(visit.random.below(300));
  if (url) visit.stripe.pay(url);
}

/** The bank may answer after the order's deadline. If it says no, the shopper tries a card. */
async function payByDebit(visit: Visit): Promise<void> {
  const { stripe, random } = visit;
  const url = await startPayment(visit);
  await sleep(random.below(300));
  if (!url || !stripe.startDebit(url)) return;
  await sleep(random.below(ORDER_LIFE_MS * 1.5));
  const succeeds = !random.oneIn(3);
  stripe.settleDebit(url, succeeds);
  if (!succeeds) await payByCard(visit);
}

/** From half a second before the deadline until the job that closes orders has surely come. */
async function payInTheLastSecond(visit: Visit): Promise<void> {
  const lastSecond = sleep(ORDER_LIFE_MS - 500 + visit.random.below(1500));
  const url = await startPayment(visit);
  await lastSecond;
  if (url) visit.stripe.pay(url);
}

async function cancel({ purchase, random }: Visit): Promise<void> {
  await sleep(random.below(400));
  purchase.statuses.add((await purchase.shop.guest.cancel(purchase.order.id)).status);
}

async function markPaid({ purchase, random }: Visit): Promise<void> {
  await sleep(random.below(400));
  purchase.mayBeMarkedPaid = true;
  purchase.statuses.add((await purchase.shop.merchant.markPaid(purchase.order.id)).status);
}
