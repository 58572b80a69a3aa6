import { Random } from '../../harness/random.js';
import { type Fault, faultGroups } from './faults.js';
import type { Ledger } from './ledger.js';
import type { Stack } from './stack.js';
import { until } from './until.js';

export interface FaultRun {
  seed: string;
  faultCount: number;
  onFault?: (name: string, index: number) => void;
}

/** How many orders are placed between two faults of a group, at least. */
const ORDERS_BETWEEN = 4;

/** Each kind comes once in each round. It gives what the faults said of themselves. */
export async function inflictFaults(
  stack: Stack,
  ledger: Ledger,
  run: FaultRun,
): Promise<string[]> {
  const details: string[] = [];
  let count = 0;

  async function takeTurns(group: [string, Fault][], seed: string): Promise<void> {
    for (const [name, inflict] of new Random(seed).shuffle(group)) {
      await untilSelling(ledger);
      if (count === run.faultCount) return;
      run.onFault?.(name, count);
      count += 1;
      const detail = await inflict(stack, new Random(`${seed}/${name}`));
      if (detail) details.push(detail);
    }
  }

  for (let round = 1; count < run.faultCount; round += 1) {
    await Promise.all(faultGroups.map((group) => takeTurns(group, `${run.seed}/round ${round}`)));
    stack.logs.check();
    for (const { requests } of [stack.cart.proxy, stack.product.proxy, stack.stripe]) {
      requests.length = 0;
    }
  }
  await untilSelling(ledger);
  return details;
}

/** So that every fault meets a busy shop, and a shop that does not recover fails the run. */
function untilSelling({ purchases }: Ledger): Promise<void> {
  const target = purchases.size + ORDERS_BETWEEN;
  return until(() => purchases.size >= target, 'The shop sells nothing.');
}
