import { isLocal } from '@pannier/graphql-server';
import type { CartSettings } from '../settings.js';
import { TEST_PROVIDER } from './payment.js';
import type { Provider } from './provider.js';

export function allowsTestPayments(settings: CartSettings): boolean {
  const hasRealProvider = settings.PANNIER_STRIPE_SECRET_KEY ?? settings.PANNIER_PAYMENT_PROVIDER;
  return (
    settings.PANNIER_TEST_PAYMENTS ??
    (settings.PANNIER_DEMO && isLocal(settings) && !hasRealProvider)
  );
}

/** Moves no money, and keeps nothing of its own: its page writes to the payment's row. */
export function createTestProvider(settings: CartSettings): Provider {
  const isOn = allowsTestPayments(settings);
  const origin = settings.PANNIER_PUBLIC_URL ?? settings.PANNIER_GATEWAY_URL;
  return {
    name: TEST_PROVIDER,
    serves: () => isOn,
    start: ({ shopId, id }) =>
      Promise.resolve({
        status: 'PENDING',
        reference: id,
        url: new URL(`/test-payments/${shopId}/${id}`, origin).href,
      }),
    read: () => Promise.resolve({ status: isOn ? 'PENDING' : 'EXPIRED' }),
    expire: () => Promise.resolve({ status: 'EXPIRED' }),
    refund: ({ id }) => Promise.resolve({ status: 'SUCCEEDED', reference: id }),
  };
}
