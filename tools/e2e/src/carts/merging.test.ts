import { randomUUID } from 'node:crypto';
import { eventually } from '@pannier/testing';
import { afterAll, describe, expect, test } from 'vitest';
import { startShop, testToken } from '../harness/index.js';
import { subscribeOver, transports, untilSubscribers } from '../live/fixtures/subscriber.js';
import { Merchant, race, Shopper, times } from './testing/index.js';

const shop = await startShop();
const replica = await startShop({ database: shop.database });
afterAll(async () => {
  await replica.close();
  await shop.close();
});

const guest = new Shopper(shop);
const merchant = await Merchant.of(shop);
const [ball, kite] = [await merchant.list(), await merchant.list()];

const CART = '{ id items { skuId quantity } }';
const newToken = (sub: string = randomUUID()) => testToken({ sub });
const newCustomer = async () => new Shopper(shop, await newToken());
const myCart = (shopper) => shopper.ask(`{ myCart ${CART} }`);
const merge = (shopper, id) => shopper.ask(`mutation { mergeCart(guestCartId: "${id}") ${CART} }`);
const quantities = ({ items }) => items.map(({ quantity }) => quantity);
const refusal = (call) => call.then(String, ({ code }) => code);

describe('myCart', () => {
  test('is the last changed cart without an order, on any replica', async () => {
    const token = await newToken();
    const [here, there] = [new Shopper(shop, token), new Shopper(replica, token)];
    expect(await myCart(there)).toBeNull();
    const [first, second] = [await here.fill(ball), await here.fill(kite)];
    expect((await myCart(there)).id).toBe(second);
    await here.add(first, ball);
    expect((await myCart(there)).id).toBe(first);
    await here.checkout(first);
    expect((await myCart(there)).id).toBe(second);
    expect([await myCart(guest), await myCart(await newCustomer())]).toEqual([null, null]);
  });

  test('reads one entry of an index, however many carts the customer has', async () => {
    await shop.database.query(`
      insert into cart.carts (id, owner_id, touched_at)
      select 'many' || n, 'busy', now() - make_interval(secs => n) from generate_series(1, 2000) n`);
    expect((await myCart(new Shopper(replica, await newToken('busy')))).id).toBe('many1');
    const readCounts = () =>
      shop.database.query(`
        select idx_scan::int as scans, idx_tup_read::int as entries
        from pg_stat_user_indexes where indexrelname = 'carts_of_customers'`);
    // A connection hands in its counts when it ends. Five scans are those of the test above.
    await Promise.all([shop.cart.restart(), replica.cart.restart()]);
    await eventually(async () => expect((await readCounts())[0].scans).toBe(6));
    expect((await readCounts())[0].entries).toBeLessThan(30);
  });
});

describe('mergeCart', () => {
  test('moves lines and details, and a repeat adds nothing', async () => {
    const customer = await newCustomer();
    const own = await customer.fill([ball, 2]);
    const id = await guest.fill(kite, [ball, 3]);
    await guest.setDetails(id, { note: 'Wrap it' });
    const merged = await merge(customer, id);
    expect([merged.id, quantities(merged)]).toEqual([own, [5, 1]]);
    expect(await merge(customer, id)).toEqual(merged);
    expect(await merge(customer, own)).toEqual(merged);
    expect((await guest.cart(id)).items).toEqual([]);
    expect(await customer.quote(own)).toMatchObject({ note: 'Wrap it' });
  });

  test('leaves in the guest cart the units, lines and amounts that do not fit', async () => {
    const customer = await newCustomer();
    const dear = await merchant.list({ price: 4e12 });
    const own = await customer.fill([ball, 600], dear);
    const filler = times(248, (n) => ({
      productId: 'x',
      skuId: `x${n}`,
      quantity: 1,
      unitPrice: 1,
    }));
    await shop.database.query('update cart.carts set items = items || $1 where id = $2', [
      JSON.stringify(filler),
      own,
    ]);
    const id = await guest.fill([kite, 7], [ball, 600], [dear, 2]);
    for (let round = 0; round < 2; round++) {
      expect(quantities(await merge(customer, id))).toEqual([999, 2, ...times(248, () => 1)]);
      expect(quantities(await guest.cart(id))).toEqual([7, 201, 1]);
    }
  });

  test('makes one cart and doubles nothing, when two replicas are asked at once', async () => {
    const token = await newToken();
    const ids = [await guest.fill([ball, 2]), await guest.fill([ball, 3])];
    const carts = await Promise.all(
      times(12, (n) => merge(new Shopper(n % 2 ? shop : replica, token), ids[n % 3 ? 0 : 1])),
    );
    expect(new Set(carts.map(({ id }) => id)).size).toBe(1);
    expect(quantities(await myCart(new Shopper(shop, token)))).toEqual([5]);
  });

  test('keeps each unit once, against additions, checkouts and another customer', async () => {
    for (let round = 0; round < 10; round++) {
      const [one, other] = [await newCustomer(), new Shopper(replica, await newToken())];
      const variant = await merchant.list();
      const [own, id] = [await one.fill(variant), await guest.fill([variant, 10])];
      const additions = race([guest.add(id, variant), one.add(own, variant)]);
      await race([
        round % 2 ? one.checkout(own) : guest.checkout(id),
        merge(one, id),
        merge(other, id),
      ]);
      const added = (await additions).won.length;
      const [counts] = await shop.database.query(
        `select sum((item -> 'quantity')::int)::int as units,
           count(*) filter (where item -> 'quantity' <> lines -> 0 -> 'quantity')::int as changed
         from cart.carts left join cart.orders on cart_id = carts.id, jsonb_array_elements(items) item
         where item ->> 'skuId' = $1`,
        [variant.skuId],
      );
      expect(counts).toEqual({ units: 11 + added, changed: 0 });
    }
  });

  test('is refused while either cart is being checked out, and for a bought one', async () => {
    const customer = await newCustomer();
    const [own, id] = [await customer.fill(ball), await guest.fill(kite)];
    const setAttempt = (cartId, values) =>
      shop.database.query(
        `update cart.carts set (attempt_id, attempt_intent, attempt_deadline) = (${values}) where id = $1`,
        [cartId],
      );
    for (const cartId of [own, id]) {
      await setAttempt(cartId, `'a', '{}', 'infinity'`);
      expect(await refusal(merge(customer, id))).toBe('INVALID_STATE');
      await setAttempt(cartId, 'null, null, null');
    }
    await guest.checkout(id);
    expect(await refusal(merge(customer, id))).toBe('INVALID_STATE');
    expect(quantities(await myCart(customer))).toEqual([1]);
  });

  test("takes no other customer's cart, and makes none when it refuses", async () => {
    const [customer, stranger] = [await newCustomer(), await newCustomer()];
    const theirs = await stranger.fill(ball);
    expect(await refusal(merge(customer, theirs))).toBe('FORBIDDEN');
    expect(await refusal(merge(merchant, theirs))).toBe('FORBIDDEN');
    expect(await refusal(merge(customer, 'nothing'))).toBe('NOT_FOUND');
    expect(await refusal(merge(guest, await guest.fill(ball)))).toBe('UNAUTHENTICATED');
    expect(await myCart(customer)).toBeNull();
  });

  test("copies the demo's cart, once", async () => {
    const customer = await newCustomer();
    await merge(customer, '1');
    expect(quantities(await merge(customer, '1'))).toEqual([1, 2, 1]);
    expect(quantities(await guest.cart('1'))).toEqual([1, 2, 1]);
  });

  test('is heard by the subscribers of both carts', async () => {
    const token = await newToken();
    const customer = new Shopper(shop, token);
    const [own, id] = [await customer.fill(ball), await guest.fill(kite)];
    const subscribers = [`productAdded(cartId: "${own}")`, `cartChanged(cartId: "${id}")`].map(
      (field) =>
        subscribeOver(
          transports[0],
          replica.url,
          `subscription { cart: ${field} { subTotal } }`,
          token,
        ),
    );
    await untilSubscribers(replica.cart, 2);
    await merge(customer, id);
    await eventually(() =>
      expect(subscribers.map(({ events }) => events)).toEqual(
        [20, 0].map((subTotal) => [{ data: { cart: { subTotal } } }]),
      ),
    );
    for (const subscriber of subscribers) subscriber.stop();
  });
});
