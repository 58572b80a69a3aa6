import { eventually } from '@pannier/testing';
import { afterAll, expect, test } from 'vitest';
import { race, Shopper, times } from '../carts/testing/index.js';
import { createClient, startShop, tenantOf, testToken } from '../harness/index.js';
import { openStore } from './open-store.js';

const shop = await startShop({ env: { PANNIER_TRUSTED_PROXIES: '127.0.0.1' } });
const replica = await startShop({ database: shop.database });
afterAll(async () => {
  await replica.close();
  await shop.close();
});

const withCode = (more) => openStore(shop, { Discount: [{ code: 'Sale', percent: 10, ...more }] });
const usesOf = async (merchant) =>
  (await merchant.ask('{ discounts { nodes { uses } } }')).nodes[0].uses;
const sale = { discountCode: 'Sale' };

async function fillWithCode(shopper, toy, details) {
  const cartId = await shopper.fill(toy);
  await shopper.setDetails(cartId, { ...sale, ...details });
  return cartId;
}

test('a code ignores case and outer spaces', async () => {
  const { guest, fill } = await withCode({ code: ' Größe ', minSubTotal: 10 });
  expect(await guest.setDetails(await fill([10]), { discountCode: '\tgrösse ' })).toMatchObject({
    discountCode: 'Größe',
    totals: { total: 9 },
  });
});

test.each([
  ['UNKNOWN', { code: 'Other' }],
  ['NOT_STARTED', { startTime: '2999-01-01T00:00:00Z' }],
  ['ENDED', { endTime: '2001-01-01T00:00:00Z' }],
  ['BELOW_MINIMUM', { minSubTotal: 10.01 }],
  ['CUSTOMER_UNKNOWN', { oncePerCustomer: true }],
])('a code that becomes %s shows it, stops checkout, and is refused', async (reason, change) => {
  const { guest, merchant, ids } = await withCode();
  const toy = await merchant.list({ stock: 1 });
  const cartId = await fillWithCode(guest, toy);
  await merchant.set('Discount', { id: ids.Sale, code: 'Sale', ...change });

  expect(await guest.setDetails(cartId, { note: 'Hello' })).toMatchObject({
    ...sale,
    discountProblem: reason,
    totals: { discount: 0, total: 10 },
  });
  await expect(guest.checkout(cartId)).rejects.toMatchObject({ code: 'INVALID_STATE', reason });
  await guest.setDetails(cartId, { discountCode: null });
  await expect(guest.setDetails(cartId, sale)).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
    field: 'input.discountCode',
    reason,
  });
  expect((await guest.checkout(cartId)).price).toBe(10);
});

test('a code for 3 uses, tried by 40 checkouts on two replicas, is used 3 times', async () => {
  const { tenant, guest, merchant } = await withCode({ maxUses: 3 });
  const guests = [guest, new Shopper(await tenantOf(replica, tenant.handle))];
  const toy = await merchant.list({ stock: 100 });
  const carts = await Promise.all(times(40, () => fillWithCode(guest, toy)));

  const { won, lost } = await race(carts.map((id, index) => guests[index % 2].checkout(id)));

  expect(won.map(({ price }) => price)).toEqual([9, 9, 9]);
  expect(lost.map(({ reason }) => reason)).toEqual(times(37, () => 'USED_UP'));
  expect(await usesOf(merchant)).toBe(3);
  expect(await merchant.unitsOf(toy)).toEqual({ stock: 97, held: 3 });
});

test('repeating the checkout that took the last use gives its order', async () => {
  const { tenant, guest, merchant } = await withCode({ maxUses: 1 });
  const guests = [guest, new Shopper(await tenantOf(replica, tenant.handle))];
  const cartId = await fillWithCode(guest, await merchant.list());

  const orders = await Promise.all(times(20, (index) => guests[index % 2].checkout(cartId)));

  expect(new Set(orders.map(({ id }) => id)).size).toBe(1);
  expect(await usesOf(merchant)).toBe(1);
});

test.each(['token', 'e-mail address'])('one %s has one use, until it cancels', async (knownBy) => {
  const { tenant, guest, merchant } = await withCode({ oncePerCustomer: true });
  const shopper = knownBy === 'token' ? new Shopper(tenant, tenant.customer) : guest;
  const emailOf = (index) =>
    knownBy === 'token'
      ? `${index}@example.com`
      : ['ada@example.com', 'ADA@example.com'][index % 2];
  const toy = await merchant.list();
  const prepare = (index) => fillWithCode(shopper, toy, { email: emailOf(index) });
  const carts = await Promise.all(times(10, prepare));

  const { won, lost } = await race(carts.map((id) => shopper.checkout(id)));

  expect(lost.map(({ reason }) => reason)).toEqual(times(9, () => 'ALREADY_USED'));
  await expect(prepare(10)).rejects.toMatchObject({ reason: 'ALREADY_USED' });
  await guest.checkout(await fillWithCode(guest, toy, { email: 'grace@example.com' }));
  await shopper.cancel(won[0].id);
  expect((await shopper.checkout(await prepare(11))).price).toBe(9);
});

test('a use comes back once when its order is cancelled or closed, and stays otherwise', async () => {
  const { guest, merchant } = await withCode();
  const toy = await merchant.list();
  const [cancelled, paid, ...closed] = await Promise.all(
    times(4, async () => (await guest.checkout(await fillWithCode(guest, toy))).id),
  );

  await Promise.all(times(5, () => guest.cancel(cancelled)));
  await merchant.markPaid(paid);
  await merchant.fulfill(paid);
  expect(await usesOf(merchant)).toBe(3);
  await shop.database.query(
    `update cart.orders set created_at = now() - interval '1 day' where id = any($1)`,
    [closed],
  );
  await eventually(async () => expect(await usesOf(merchant)).toBe(1));
});

test('a client may try ten unknown codes a minute, whatever its carts and headers', async () => {
  const { tenant } = await withCode();
  const from = (address, token) =>
    new Shopper(
      createClient(shop.url, {
        ...tenant.headers,
        'x-forwarded-for': address,
        'x-pannier-client': String(Math.random()),
      }),
      token,
    );
  const attempt = async (shopper, discountCode) =>
    shopper.setDetails(await shopper.fill(), { discountCode }).then(
      () => 'APPLIED',
      ({ code }) => code,
    );

  const answers = await Promise.all(times(30, (index) => attempt(from('192.0.2.1'), `X${index}`)));

  expect(answers.filter((code) => code !== 'RATE_LIMITED')).toEqual(
    times(10, () => 'BAD_USER_INPUT'),
  );
  expect(await attempt(from('192.0.2.1'), 'Sale')).toBe('RATE_LIMITED');
  expect(await attempt(from('192.0.2.2'), 'Sale')).toBe('APPLIED');
  const customer = await testToken({ claims: { shop: tenant.handle } });
  expect(await attempt(from('192.0.2.1', customer), 'Sale')).toBe('APPLIED');
  await shop.database.query('update cart.code_guesses set reset_at = now()');
  expect(await attempt(from('192.0.2.1'), 'Sale')).toBe('APPLIED');
});
