import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buildCartService, readCartSettings } from '@pannier/cart';
import { eventually, listenOnLoopback } from '@pannier/testing';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { createScratchFolder, startShop } from '../harness/index.js';
import { press } from '../payments/pay.js';
import { BERLIN, openStore } from '../totals/open-store.js';

const mails = [];
/** The codes with which the next mails to an address are refused. */
const refusals = new Map();
const smtp = new SMTPServer({
  disabledCommands: ['STARTTLS'],
  disableReverseLookup: true,
  allowInsecureAuth: true,
  onAuth: ({ username, password }, _session, done) =>
    done(null, { user: password === 'p@ss' && username }),
  onRcptTo({ address }, _session, done) {
    const responseCode = refusals.get(address)?.shift();
    done(responseCode && Object.assign(new Error('No.'), { responseCode }));
  },
  async onData(stream, { envelope }, done) {
    const recipients = envelope.rcptTo.map(({ address }) => address);
    mails.push(Object.assign(await simpleParser(stream), { recipients }));
    done();
  },
});
const env = {
  PANNIER_SMTP_URL: `smtp://shop:p%40ss@127.0.0.1:${await listenOnLoopback(smtp.server)}`,
  PANNIER_MAIL_FROM: 'orders@shop.example',
  PANNIER_PUBLIC_URL: 'https://shop.example',
  PANNIER_SHOP_DOMAIN: 'shops.example',
  PANNIER_TEST_PAYMENTS: '1',
};
const shop = await startShop({ env });
afterAll(async () => {
  await shop.close();
  smtp.close();
});

const mailsTo = (email) => mails.filter(({ recipients }) => recipients.includes(email));
const untilMails = (email, count) =>
  eventually(() => {
    expect(mailsTo(email)).toHaveLength(count);
    return mailsTo(email);
  });
const untilSent = ({ database }) =>
  eventually(async () =>
    expect(await database.query(`select from cart.notices where status = 'PENDING'`)).toEqual([]),
  );

async function order({ guest, fill }, details, input) {
  const cartId = await fill([10, 2]);
  await guest.setDetails(cartId, details);
  return (await guest.checkout(cartId, input)).id;
}

test('a shopper hears that an order is paid, fulfilled, refunded or cancelled', async () => {
  const store = await openStore(shop, {
    ShippingRate: [{ name: 'Post', price: 3 }],
    TaxRate: [{ name: 'VAT', country: 'DE', percent: 10 }],
  });
  const { tenant, merchant, guest } = store;
  const email = 'ada@example.com';
  const id = await order(store, { email, shippingAddress: BERLIN });
  await press(shop, await guest.startPayment(id));
  await merchant.fulfill(id, { carrier: 'Post', number: 'AB12', url: 'https://post.example/?a&b' });
  await merchant.refund(id, { amount: 4 });
  await untilMails(email, 3);
  await guest.cancel(await order(store, { email }));

  const [paid, fulfilled, refunded] = await untilMails(email, 4);
  const name = `The ${tenant.handle} shop`;
  expect(mailsTo(email).map(({ subject }) => subject)).toEqual([
    `[Test] ${name}: order 1001 is paid`,
    `[Test] ${name}: order 1001 is on its way`,
    `[Test] ${name}: order 1001 has a refund`,
    `${name}: order 1002 was cancelled`,
  ]);
  expect(paid.from.value).toEqual([{ name, address: 'orders@shop.example' }]);
  for (const part of ['text', 'html']) {
    expect(paid[part]).toMatch(
      /no money has moved.*2 × Toy.*€20\.00.*€3\.00.*€2\.00.*€25\.00.*Berlin/s,
    );
    expect(paid[part]).toContain(`https://${tenant.handle}.shops.example/orders/${id}`);
    expect(fulfilled[part]).toContain('Post AB12');
    expect(refunded[part]).toContain('refunded €4.00');
  }
});

test("a shopper's text stays text, also in the shop's own templates", async () => {
  const folder = await createScratchFolder();
  await writeFile(join(folder.path, 'subject.liquid'), 'Für {{ order.userName }}');
  await writeFile(join(folder.path, 'message.liquid'), '{{ order.price | money: locale: "de" }}');
  const own = await startShop({ env: { ...env, PANNIER_MAIL_DIR: folder.path } });
  onTestFinished(() => own.close().then(() => folder.remove()));

  const store = await openStore(own);
  const email = "o'hara+{{shop}}@example.com";
  const userName = '<b>Eve</b> & {{ shop.name }}\r\nBcc: other@example.com\r\n\r\n.\r\n';
  const id = await order(
    store,
    { email, note: '<img src=x>' },
    { userName, address: '<a href=x>' },
  );
  await store.merchant.markPaid(id);

  const [mail] = await untilMails(email, 1);
  expect(mail.recipients).toEqual([email]);
  expect(mail.headers.has('bcc')).toBe(false);
  expect(mail.subject).toBe('Für <b>Eve</b> & {{ shop.name }} Bcc: other@example.com .');
  expect(mail.text).toMatch(/<b>Eve<\/b> & \{\{ shop\.name \}\}.*20,00\s€.*<img src=x>/s);
  expect(mail.html).toContain('&lt;b&gt;Eve&lt;/b&gt; &amp; {{ shop.name }}');
  expect(mail.html).not.toMatch(/<b>|<img|<a href=x/);

  await writeFile(join(folder.path, 'html.liquid'), '{% render "missing" %}');
  await expect(buildCartService(readCartSettings(own.env))).rejects.toThrow(
    /PANNIER_MAIL_DIR is not valid.*missing/,
  );
});

test("a mail that is refused is tried again, ahead of its order's later ones", async () => {
  const store = await openStore(shop);
  const email = 'busy@example.com';
  refusals.set(email, [530]);
  await store.guest.cancel(await order(store, {}));
  await store.merchant.cancel((await store.merchant.markPaid(await order(store, { email }))).id);
  await untilSent(shop);
  expect(mailsTo(email).map(({ subject }) => subject.split(' ').at(-1))).toEqual([
    'paid',
    'cancelled',
  ]);
});

test('with no server, no mail waits', async () => {
  const quiet = await startShop();
  onTestFinished(() => quiet.close());
  const store = await openStore(quiet);
  await store.guest.cancel(await order(store, { email: 'quiet@example.com' }));
  await untilSent(quiet);
  expect(await quiet.database.query('select from cart.notices')).toEqual([]);
});
