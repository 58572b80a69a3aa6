import { createTestDatabase } from '@pannier/testing';
import pg from 'pg';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { Merchant, race, Shopper, times } from '../carts/testing/index.js';
import { startStatementLog } from '../catalog/statement-log.js';
import { startShop, testToken } from '../harness/index.js';

const database = await createTestDatabase();
const log = await startStatementLog(database);
const shop = await startShop({ database, env: { DATABASE_URL: log.url } });
afterAll(async () => {
  await shop.close();
  await log.close();
  await database.drop();
});
const guest = new Shopper(shop);
const merchant = await Merchant.of(shop);
const variant = await merchant.list({ price: 2, stock: 100_000 });
// After this, each service knows that the next takes batches.
await guest.buy(variant);

const fillCarts = (count, ...lines) => Promise.all(times(count, () => guest.fill(...lines)));

it('shares the statements of concurrent checkouts, and gives each its own order', async () => {
  const shoppers = await Promise.all(
    times(40, async (number) => {
      const shopper = new Shopper(shop, await testToken({ sub: `customer-${number}` }));
      return { shopper, cart: await shopper.fill([variant, number + 1]) };
    }),
  );
  const statements = await log.during(async () => {
    const orders = await Promise.all(
      shoppers.map(({ shopper, cart }, number) =>
        shopper.checkout(cart, { userName: `No. ${number}` }),
      ),
    );
    expect(orders).toMatchObject(
      times(40, (number) => ({ userName: `No. ${number}`, price: 2 * (number + 1) })),
    );
  });
  for (const step of [
    /attempt_id = coalesce/,
    /reserve_stock|into stock_reservations/,
    /insert into orders/,
  ]) {
    expect(statements.filter((text) => step.test(text)).length).toBeLessThan(20);
  }
  const { nodes } = await shoppers[6].shopper.ask('{ orders { nodes { price } } }');
  expect(nodes).toEqual([{ price: 14 }]);
});

it('gives each checkout its own outcome', async () => {
  const scarce = await merchant.list({ stock: 1 });
  const carts = [...(await fillCarts(8, variant)), ...(await fillCarts(3, scarce))];
  const { won, lost } = await race(
    carts.map((cart, index) => guest.checkout(cart, index === 0 ? { expectedTotal: 1 } : {})),
  );
  expect(won).toHaveLength(8);
  expect(lost.map(({ code }) => code)).toEqual(['PRICE_CHANGED', 'OUT_OF_STOCK', 'OUT_OF_STOCK']);
});

it('lets a locked cart hold up no other', async () => {
  const [locked, ...others] = await fillCarts(12, variant);
  const holder = new pg.Client(database.url);
  await holder.connect();
  onTestFinished(() => holder.end());
  await holder.query('begin');
  await holder.query('select from cart.carts where id = $1 for update', [locked]);

  const waiting = guest.add(locked, variant);
  const carts = await Promise.all(others.map((cart) => guest.add(cart, variant)));
  expect(carts.map(({ subTotal }) => subTotal)).toEqual(others.map(() => 4));
  await holder.query('commit');
  expect((await waiting).subTotal).toBe(4);
});

it('lets a write that the database refuses fail no other', async () => {
  const carts = await fillCarts(12, variant);
  await database.query(`alter table cart.orders add constraint no_bob check (user_name <> 'Bob')`);
  onTestFinished(() => database.query('alter table cart.orders drop constraint no_bob'));
  const { won, lost } = await race(
    carts.map((cart, index) => guest.checkout(cart, index === 5 ? { userName: 'Bob' } : {})),
  );
  expect([won.length, lost.length]).toEqual([11, 1]);
});

it.each([
  ['hangs', 'perform pg_sleep(6)'],
  ['fails', `raise 'No.'`],
])('reserves alone, and once, when the shared statement %s', async (_how, fault) => {
  const own = await merchant.list({ stock: 50 });
  const carts = await fillCarts(12, own);
  await database.query(`
    create sequence product.faults;
    create function product.fault() returns trigger language plpgsql as $$ begin
      if current_query() like '%granted%' then
        if nextval('product.faults') = 1 then ${fault}; end if;
      end if;
      return null;
    end $$;
    create trigger fault before insert on product.stock_reservations execute function product.fault()`);

  await Promise.all(carts.map((cart) => guest.checkout(cart)));
  expect(await database.query('select from product.faults where is_called')).toHaveLength(1);
  // This waits for the statement that hangs.
  await database.query('drop function product.fault cascade; drop sequence product.faults');
  expect(await merchant.unitsOf(own)).toEqual({ stock: 38, held: 12 });
});

it('takes no batch at the gateway, where it would pass the rate limit', async () => {
  const response = await fetch(`${shop.url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/vnd.pannier.batch+json' },
    body: JSON.stringify([{ headers: {}, body: { query: '{ __typename }' } }]),
  });
  expect(response.status).toBe(415);
});
