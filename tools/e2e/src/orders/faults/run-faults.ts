import { times } from '../../carts/testing/index.js';
import { Random } from '../../harness/random.js';
import { audit } from './audit/audit.js';
import { untilSettled } from './audit/until-settled.js';
import { startBank } from './bank.js';
import { keepShopping, PRIVATE } from './crowd.js';
import { type FaultRun, inflictFaults } from './inflict-faults.js';
import { Ledger } from './ledger.js';
import { type FaultReport, writeReport } from './report.js';
import type { Scenario } from './scenario.js';
import { openShops } from './shops.js';
import { withStack } from './stack.js';

const SHOPPERS = 8;

/**
 * Lets shoppers buy and pay, and admins refund, while one thing after another breaks, and throws
 * unless the books balance afterwards. The seed fixes the order of the faults, but not the timing.
 */
export function runFaults(run: FaultRun): Promise<FaultReport> {
  return withStack(async (stack) => {
    const { stripe, logs } = stack;
    logs.forbid(...Object.values(PRIVATE));
    const scenario: Scenario = { shops: await openShops(stack), stripe, ledger: new Ledger() };

    const closing = new AbortController();
    const stopBank = startBank(stripe, new Random(`${run.seed}/bank`));
    try {
      const [kills] = await Promise.all([
        inflictFaults(stack, scenario.ledger, run).finally(() => closing.abort()),
        ...times(SHOPPERS, (index) =>
          keepShopping(scenario, `${run.seed}/${index}`, closing.signal),
        ),
      ]);
      await stripe.untilDelivered();
      await untilSettled(stack);
      return writeReport(stack, scenario, await audit(stack, scenario), kills);
    } finally {
      closing.abort();
      stopBank();
    }
  });
}
