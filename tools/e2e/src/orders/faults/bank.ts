import type { Random } from '../../harness/random.js';
import type { StripeStandIn } from '../../payments/stripe/index.js';

/** Has a third of the refunds start as pending, and succeed soon after. It gives the way to stop it. */
export function startBank(stripe: StripeStandIn, random: Random): () => void {
  const timer = setInterval(() => {
    stripe.newRefundStatus = random.oneIn(3) ? 'pending' : 'succeeded';
    for (const { id, status } of stripe.refunds) {
      if (status === 'pending' && random.oneIn(4)) stripe.succeedRefund(id);
    }
  }, 150);
  return () => clearInterval(timer);
}
