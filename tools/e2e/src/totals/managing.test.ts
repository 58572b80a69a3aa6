import { afterAll, expect, test } from 'vitest';
import { race, Shopper, times } from '../carts/testing/index.js';
import { startShop } from '../harness/index.js';
import { openStore } from './open-store.js';

const shop = await startShop();
afterAll(() => shop.close());

const valid = {
  CheckoutSettings: {},
  ShippingRate: { name: 'Post', price: 5 },
  TaxRate: { name: 'VAT', country: 'DE', percent: 19 },
  Discount: { code: 'New', percent: 10 },
};
const { tenant, merchant, guest } = await openStore(shop, {
  Discount: [{ code: 'Old', amount: 1 }],
});

test.each([
  ['CheckoutSettings', { country: 'ZZ' }, 'input.country'],
  ['CheckoutSettings', { region: 'CA' }, 'input.region'],
  ['CheckoutSettings', { country: null, region: 'BE' }, 'input.region'],
  ['ShippingRate', { name: ' ' }, 'input.name'],
  ['ShippingRate', { price: -1 }, 'input.price'],
  ['ShippingRate', { countries: ['DE', 'EU'] }, 'input.countries[1]'],
  ['ShippingRate', { minSubTotal: 2, maxSubTotal: 1 }, 'input.maxSubTotal'],
  ['TaxRate', { percent: 8.62501 }, 'input.percent'],
  ['TaxRate', { percent: -1 }, 'input.percent'],
  ['TaxRate', { taxClass: '' }, 'input.taxClass'],
  ['Discount', { percent: 100.5 }, 'input.percent'],
  ['Discount', { percent: null }, 'input'],
  ['Discount', { freeShipping: true }, 'input'],
  ['Discount', { percent: null, amount: 0 }, 'input.amount'],
  ['Discount', { startTime: 2000, endTime: 1000 }, 'input.endTime'],
  ['Discount', { startTime: -8e15 }, 'input.startTime'],
  ['Discount', { maxUses: -1 }, 'input.maxUses'],
  ['Discount', { code: ' OLD' }, 'input.code'],
])('refuses a %s with %j', async (kind, input, field) => {
  await expect(merchant.set(kind, { ...valid[kind], ...input })).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
    field,
  });
});

test('only an admin may save, list and delete', async () => {
  const kinds = ['ShippingRate', 'TaxRate', 'Discount'];
  for (const [shopper, code] of [
    [guest, 'UNAUTHENTICATED'],
    [new Shopper(tenant, tenant.customer), 'FORBIDDEN'],
  ]) {
    const { lost } = await race([
      ...Object.entries(valid).map(([kind, input]) => merchant.set.call(shopper, kind, input)),
      ...kinds.map((kind) => shopper.ask(`mutation { delete${kind}(id: 1) }`)),
      ...['shippingRates', 'taxRates', 'discounts'].map((list) =>
        shopper.ask(`{ ${list} { __typename } }`),
      ),
    ]);
    expect(lost.map((refusal) => refusal.code)).toEqual(times(10, () => code));
  }
});

test('an update keeps what is left out, and resets what is null', async () => {
  const { merchant, ids } = await openStore(shop, {
    CheckoutSettings: { region: 'Berlin', pickup: false },
    ShippingRate: [{ ...valid.ShippingRate, countries: ['DE'], minSubTotal: 5 }],
    TaxRate: [{ ...valid.TaxRate, taxClass: 'books', onShipping: true, region: 'BY' }],
    Discount: [{ ...valid.Discount, maxUses: 5, endTime: '2999-01-01T00:00:00Z' }],
  });
  await merchant.set('CheckoutSettings', { pricesIncludeTax: true });
  await merchant.set('ShippingRate', { ...valid.ShippingRate, id: ids.Post, minSubTotal: null });
  await merchant.set('TaxRate', { ...valid.TaxRate, id: ids.VAT, region: null });
  await merchant.set('Discount', { id: ids.New, code: 'NEW', amount: 2.5, maxUses: null });

  const lists = [
    'shop { checkoutSettings { country region pricesIncludeTax pickup countries { code name } } }',
    'shippingRates { countries minSubTotal }',
    'taxRates { region taxClass onShipping }',
    'discounts { nodes { code percent amount maxUses endTime } }',
  ];
  expect(await Promise.all(lists.map((list) => merchant.ask(`{ ${list} }`)))).toEqual([
    {
      checkoutSettings: {
        country: 'DE',
        region: 'BE',
        pricesIncludeTax: true,
        pickup: false,
        countries: [{ code: 'DE', name: 'Germany' }],
      },
    },
    [{ countries: ['DE'], minSubTotal: null }],
    [{ region: null, taxClass: 'books', onShipping: true }],
    {
      nodes: [
        {
          code: 'NEW',
          percent: null,
          amount: 2.5,
          maxUses: null,
          endTime: '2999-01-01T00:00:00.000Z',
        },
      ],
    },
  ]);
});

test('a region does not follow into another country', async () => {
  const california = { country: 'US', region: 'CA' };
  const { merchant, ids } = await openStore(shop, {
    CheckoutSettings: california,
    TaxRate: [{ ...valid.TaxRate, ...california }],
  });
  async function moveTo(country) {
    await merchant.set('CheckoutSettings', { country });
    await merchant.set('TaxRate', { ...valid.TaxRate, id: ids.VAT, country });
    return [
      await merchant.ask('{ checkoutSettings { region } }'),
      ...(await merchant.ask('{ taxRates { region } }')),
    ].map(({ region }) => region);
  }
  expect(await moveTo(' us')).toEqual(['CA', 'CA']);
  expect(await moveTo('ES')).toEqual([null, null]);
});

test('a product keeps its tax class until it is given another', async () => {
  const toy = await merchant.list({}, { taxClass: 'Books' });
  const read = async () =>
    (await guest.ask(`{ product(id: "${toy.productId}") { taxClass } }`)).taxClass;
  await merchant.change(toy, {});
  expect(await read()).toBe('books');
  await merchant.change(toy, {}, { taxClass: null });
  expect(await read()).toBe('standard');
});

test('discounts come in pages, newest first', async () => {
  const { merchant } = await openStore(shop, {
    Discount: times(3, (index) => ({ code: `C${index}`, amount: 1 })),
  });
  const read = (after) =>
    merchant.ask(
      'query ($after: String) { discounts(first: 2, after: $after) { nodes { code } pageInfo { endCursor } } }',
      { after },
    );
  const first = await read();
  const pages = [first, await read(first.pageInfo.endCursor)];
  expect(pages.map(({ nodes }) => nodes.map(({ code }) => code))).toEqual([['C2', 'C1'], ['C0']]);
});

test('a shop has at most 250 rates of a kind, however many are saved at once', async () => {
  const { merchant } = await openStore(shop);
  const { won, lost } = await race(times(253, () => merchant.set('TaxRate', valid.TaxRate)));
  expect([won.length, lost[0].message]).toEqual([250, 'A shop has at most 250 tax rates.']);
});
