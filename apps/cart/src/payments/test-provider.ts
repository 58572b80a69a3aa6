import { DEFAULT_SHOP, isLocal } from '@pannier/graphql-server';
import { DEMO_CART_ID } from '../carts/demo-cart.js';
import { cartsTable } from '../carts/store.js';
import { selectById } from '../select-rows.js';
import type { CartSettings } from '../settings.js';
import type { Sql } from '../sql.js';
import { TEST_PROVIDER } from './payment.js';
import type { Provider } from './provider.js';

/** PANNIER_DEMO alone is not enough: it is on for any embedded database, however that began. */
export async function allowsTestPayments(settings: CartSettings, sql: Sql): Promise<boolean> {
  if (settings.PANNIER_TEST_PAYMENTS !== undefined) return settings.PANNIER_TEST_PAYMENTS;
  if (settings.PANNIER_STRIPE_SECRET_KEY || settings.PANNIER_PAYMENT_PROVIDER) return false;
  if (!settings.PANNIER_DEMO || !isLocal(settings)) return false;
  return (
    (await selectById(sql, cartsTable, { shopId: DEFAULT_SHOP, id: DEMO_CART_ID })) !== undefined
  );
}

/** Moves no money, and keeps nothing of its own: its page writes to the payment's row. */
export function createTestProvider(settings: CartSettings, isOn: boolean): Provider {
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
