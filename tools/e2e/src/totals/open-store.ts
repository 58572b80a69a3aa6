import { randomUUID } from 'node:crypto';
import { Merchant, Shopper, type Variant } from '../carts/testing/index.js';
import { openTenant, type Shop, type Tenant } from '../harness/index.js';

/** What to save, by the end of each mutation's name. */
type SetUp = Partial<Record<'ShippingRate' | 'TaxRate' | 'Discount', object[]>> & {
  currency?: string;
  CheckoutSettings?: object;
};

export interface Store {
  tenant: Tenant;
  merchant: Merchant;
  guest: Shopper;
  /** Of what was saved, by its name or code. */
  ids: Record<string, string>;
  /** A guest's cart with a new product for each line. */
  fill: (...lines: [price: number, quantity?: number, taxClass?: string][]) => Promise<string>;
}

export const BERLIN = { name: 'Ada', line1: '1 Toy Lane', city: 'Berlin', country: 'DE' };

/** A new shop in Germany, with these rates and codes. */
export async function openStore(shop: Shop, setUp: SetUp = {}): Promise<Store> {
  const { currency = 'EUR', CheckoutSettings, ...lists } = setUp;
  const tenant = await openTenant(shop, randomUUID(), { currency });
  const [merchant, guest] = [new Merchant(tenant, tenant.admin), new Shopper(tenant)];
  await merchant.set('CheckoutSettings', { country: 'DE', ...CheckoutSettings });
  const ids: Store['ids'] = {};
  for (const [kind, inputs] of Object.entries(lists)) {
    for (const input of inputs as { name?: string; code?: string }[]) {
      ids[input.name ?? input.code ?? ''] = await merchant.set(kind, input);
    }
  }
  const fill: Store['fill'] = async (...lines) => {
    const listed = lines.map(
      async ([price, quantity = 1, taxClass]): Promise<[Variant, number]> => [
        await merchant.list({ price }, { taxClass }),
        quantity,
      ],
    );
    return guest.fill(...(await Promise.all(listed)));
  };
  return { tenant, merchant, guest, ids, fill };
}
