import type { StripeStandIn } from '../../payments/stripe/index.js';
import type { Random } from '../../harness/random.js';
import type { Ledger, Purchase } from './ledger.js';
import type { Shop } from './shops.js';

export interface Scenario {
  readonly shops: readonly Shop[];
  readonly stripe: StripeStandIn;
  readonly ledger: Ledger;
}

/** What those who deal with one order have at hand. */
export interface Visit extends Scenario {
  readonly purchase: Purchase;
  readonly random: Random;
}
