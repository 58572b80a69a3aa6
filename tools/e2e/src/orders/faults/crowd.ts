import { setTimeout as sleep } from 'node:timers/promises';
import type { Variant } from '../../carts/testing/index.js';
import { Random } from '../../harness/random.js';
import { handleOrder } from './admin.js';
import type { Purchase } from './ledger.js';
import { payOrNot } from './paying.js';
import type { Scenario } from './scenario.js';
import { CODES, COUNTRY, type Shop } from './shops.js';

/** Every shopper's, and so what no log may hold. */
export const PRIVATE = { email: 'ada@private.example', street: '7 Private Lane' };

/**
 * One shopper, who comes back until `signal` aborts, whatever goes wrong. Each order is paid and
 * handled while they place the next, and this resolves when the last one has been.
 */
export async function keepShopping(
  scenario: Scenario,
  seed: string,
  signal: AbortSignal,
): Promise<void> {
  const random = new Random(seed);
  const followUps: Promise<void>[] = [];
  const failures: unknown[] = [];
  while (!signal.aborted && failures.length === 0) {
    try {
      const purchase = await buy(scenario, random.pick(scenario.shops), random);
      const visit = { ...scenario, purchase, random: new Random(`${seed}/${followUps.length}`) };
      followUps.push(
        payOrNot(visit)
          .then((mayBePaid) => (mayBePaid ? handleOrder(visit) : undefined))
          .catch((error: unknown) => void failures.push(error)),
      );
    } catch (error) {
      scenario.ledger.noteRefusal(error);
      await sleep(random.below(500));
    }
    await sleep(100 + random.below(400));
  }
  await Promise.all(followUps);
  if (failures.length > 0) throw failures[0];
}

async function buy({ ledger }: Scenario, shop: Shop, random: Random): Promise<Purchase> {
  const { guest, openingStock, shippingRateId } = shop;
  const variants = random.shuffle([...openingStock.keys()]).slice(0, 1 + random.below(2));
  const cartId = await guest.fill(
    ...variants.map((variant): [Variant, number] => [variant, 1 + random.below(3)]),
  );
  const shippingAddress = { name: 'Ada', line1: PRIVATE.street, city: 'Berlin', country: COUNTRY };
  const isPickedUp = random.oneIn(4);
  await guest.setDetails(cartId, {
    email: PRIVATE.email,
    ...(!isPickedUp && { shippingAddress, shippingRateId }),
  });
  if (random.oneIn(2)) {
    await guest.setDetails(cartId, { discountCode: random.pick(CODES) }).catch(ledger.noteRefusal);
  }

  ledger.cartsInDoubt.set(cartId, shop);
  const input = { address: PRIVATE.street };
  const order = await guest.checkout(cartId, input).catch(async (error: unknown) => {
    // Half of them walk away, and leave whatever was begun to the recovery.
    if (random.oneIn(2)) throw error;
    await sleep(random.below(1500));
    return guest.checkout(cartId, input);
  });
  ledger.cartsInDoubt.delete(cartId);
  return ledger.addPurchase(shop, order);
}
