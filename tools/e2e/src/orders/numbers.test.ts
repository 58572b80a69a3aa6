import { afterAll, expect, onTestFinished, test } from 'vitest';
import { race, Shopper, times } from '../carts/testing/index.js';
import { startShop, tenantOf } from '../harness/index.js';
import { openStore } from '../totals/open-store.js';

const shop = await startShop();
afterAll(() => shop.close());

const list = async (shopper, search) =>
  (
    await shopper.ask(
      'query ($search: String) { orders(first: 50, search: $search) { nodes { number } } }',
      { search },
    )
  ).nodes.map(({ number }) => number);

test('each shop counts from 1001 with no gap, while shops and replicas race', async () => {
  const replica = await startShop({ database: shop.database });
  onTestFinished(() => replica.close());
  const stores = await Promise.all(times(3, () => openStore(shop)));
  const checkouts = await Promise.all(
    stores.map(async ({ tenant, merchant, guest }) => {
      const toy = await merchant.list({ stock: 12 });
      const shoppers = [guest, new Shopper(await tenantOf(replica, tenant.handle))];
      const cartIds = await Promise.all(times(16, () => guest.fill(toy)));
      return cartIds.map((cartId, index) => () => shoppers[index % 2].checkout(cartId));
    }),
  );
  await race(times(48, (index) => checkouts[index % 3][Math.floor(index / 3)]()));

  for (const { merchant } of stores) {
    expect(await list(merchant)).toEqual(times(12, (index) => 1012 - index));
  }
});

test('an admin searches by number, name and e-mail address, and a customer only their own', async () => {
  const { tenant, merchant, guest } = await openStore(shop);
  const customer = new Shopper(tenant, tenant.customer);
  const toy = await merchant.list();
  for (const [shopper, userName, email] of [
    [guest, 'Ada Lovelace', 'ada1002@toys.example'],
    [customer, 'Jörg MÜLLER', 'j_m@mail.example'],
    [guest, 'Ada 100%', null],
  ]) {
    const cartId = await shopper.fill(toy);
    await shopper.setDetails(cartId, { email });
    await shopper.checkout(cartId, { userName });
  }

  for (const [search, numbers] of Object.entries({
    1002: [1002],
    ' #1001 ': [1001],
    99_999_999_999: [],
    ada: [1003, 1001],
    'lovelace ADA': [1001],
    müller: [1002],
    '@MAIL.example': [1002],
    _: [1002],
    '%': [1003],
    '\\': [],
    ' ': [1003, 1002, 1001],
  })) {
    expect(await list(merchant, search), search).toEqual(numbers);
  }
  expect([await list(customer, '1001'), await list(customer, 'example')]).toEqual([[], [1002]]);
  expect(await guest.order('1001')).toBeNull();
});

test('tracking is checked, kept by a repetition, and can be corrected', async () => {
  const { merchant, guest, fill } = await openStore(shop);
  const { id } = await merchant.markPaid((await guest.checkout(await fill([5]))).id);
  const read = () =>
    guest.ask(`{ order(id: "${id}") { finishTime tracking { carrier number url } } }`);
  await expect(merchant.fulfill(id, { url: 'javascript:alert(1)' })).rejects.toMatchObject({
    field: 'tracking.url',
  });

  const { finishTime } = await merchant.fulfill(id, { carrier: ' Post ', number: '1' });
  await merchant.fulfill(id);
  expect(await read()).toEqual({
    finishTime,
    tracking: { carrier: 'Post', number: '1', url: null },
  });
  await merchant.fulfill(id, { url: 'https://post.example/2' });
  expect(await read()).toMatchObject({ finishTime, tracking: { url: 'https://post.example/2' } });
});
