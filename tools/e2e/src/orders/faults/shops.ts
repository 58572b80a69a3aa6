import { Merchant, Shopper, type Variant } from '../../carts/testing/index.js';
import {
  type Client,
  createClient,
  openTenant,
  operatorToken,
  testToken,
} from '../../harness/index.js';
import type { Stack } from './stack.js';

interface Profile {
  readonly handle: string;
  readonly currency: string;
  readonly account?: string;
  /** How many of Stripe's minor units make one of the currency, and how many make the least amount. */
  readonly stripeUnits: { readonly whole: number; readonly least: number };
  readonly tax: { readonly percent: number; readonly isIncluded: boolean };
  /** The first is that of the scarce variant. */
  readonly prices: readonly number[];
  /** The price of shipping, the worth of a voucher, and what an admin refunds by amount. */
  readonly smallAmount: number;
}

export interface Shop extends Profile {
  readonly guest: Shopper;
  readonly merchant: Merchant;
  readonly openingStock: ReadonlyMap<Variant, number>;
  readonly scarceVariant: Variant;
  readonly shippingRateId: string;
}

const PROFILES: readonly Profile[] = [
  {
    handle: 'default',
    currency: 'USD',
    stripeUnits: { whole: 100, least: 1 },
    tax: { percent: 8.625, isIncluded: false },
    prices: [19.99, 4.35, 38.23, 7.07],
    smallAmount: 1.13,
  },
  {
    handle: 'yen',
    currency: 'JPY',
    account: 'acct_yen',
    stripeUnits: { whole: 1, least: 1 },
    tax: { percent: 10, isIncluded: false },
    prices: [1999, 435, 3823, 707],
    smallAmount: 113,
  },
  {
    handle: 'krona',
    currency: 'ISK',
    account: 'acct_krona',
    stripeUnits: { whole: 100, least: 100 },
    tax: { percent: 24, isIncluded: true },
    prices: [1999, 435, 3823, 707],
    smallAmount: 113,
  },
  // Stripe can take each total of these prices, but cannot refund each line's share of a voucher.
  {
    handle: 'dinar',
    currency: 'KWD',
    account: 'acct_dinar',
    stripeUnits: { whole: 1000, least: 10 },
    tax: { percent: 5, isIncluded: true },
    prices: [19.9, 4.3, 38.2, 7.7],
    smallAmount: 1.13,
  },
];

/** Like the scarce variant, it keeps running out and coming back: no order with it stays paid. */
export const SCARCE_CODE = 'VOUCHER';
export const CODES = [SCARCE_CODE, 'TENTH', 'GIFT'];
export const COUNTRY = 'DE';

const EVENTS = ['placed', 'paid', 'fulfilled', 'cancelled', 'closed', 'refunded', 'refund_failed'];

export function openShops(stack: Stack): Promise<Shop[]> {
  return Promise.all(PROFILES.map((profile) => openShop(stack, profile)));
}

export function toStripeUnits({ stripeUnits }: Shop, amount: number): number {
  return Math.round(amount * stripeUnits.whole);
}

async function openShop(stack: Stack, profile: Profile): Promise<Shop> {
  const { handle, currency, account, tax, prices, smallAmount } = profile;
  const client = connect(stack.gateway.url, handle);
  if (account) {
    await openTenant(createClient(stack.gateway.url), handle, { currency });
    await client.data(
      'mutation ($account: String) { updateShop(input: { stripeAccount: $account }) { id } }',
      { account },
      { token: await operatorToken() },
    );
  }
  const token = await testToken({
    admin: true,
    claims: { shop: handle },
    expiresInSeconds: 86_400,
  });
  stack.logs.forbid(token);
  const merchant = new Merchant(client, token);

  const country = COUNTRY;
  await merchant.set('CheckoutSettings', {
    country,
    pricesIncludeTax: tax.isIncluded,
    pickup: true,
  });
  await merchant.set('TaxRate', { name: 'Tax', country, percent: tax.percent, onShipping: true });
  await merchant.set('Discount', { code: SCARCE_CODE, amount: smallAmount, maxUses: 2 });
  await merchant.set('Discount', { code: 'TENTH', percent: 10, maxUses: 1e6 });
  await merchant.set('Discount', { code: 'GIFT', percent: 100, maxUses: 5 });
  const shippingRateId = await merchant.set('ShippingRate', { name: 'Post', price: smallAmount });
  await addWebhook(stack, handle, merchant);

  const openingStock = new Map<Variant, number>();
  for (const [index, price] of prices.entries()) {
    const stock = index === 0 ? 6 : 1e6;
    openingStock.set(await merchant.list({ price, stock }), stock);
  }
  const scarceVariant = [...openingStock.keys()][0] as Variant;
  const guest = new Shopper(client);
  return { ...profile, guest, merchant, openingStock, scarceVariant, shippingRateId };
}

async function addWebhook(
  { receiver, logs }: Stack,
  handle: string,
  merchant: Merchant,
): Promise<void> {
  const { secret } = await merchant.ask<{ secret: string }>(
    'mutation ($input: WebhookInput!) { saveWebhook(input: $input) { secret } }',
    { input: { url: `${receiver.url}/${handle}`, events: EVENTS.map((name) => `order.${name}`) } },
  );
  receiver.secretsByShop.set(handle, secret);
  logs.forbid(secret.replace('whsec_', ''));
}

/** To this client, a gateway that is down is one more refusal. */
function connect(url: string, handle: string): Client {
  const client = createClient(url, { 'x-pannier-shop': handle });
  const error = { message: 'The gateway is down.', extensions: { code: 'NO_ANSWER' } };
  return {
    ...client,
    query: (...call) => client.query(...call).catch(() => ({ errors: [error] })),
  };
}
