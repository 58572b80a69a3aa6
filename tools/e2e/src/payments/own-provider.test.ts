import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { readCartSettings } from '@pannier/cart/settings';
import { eventually, listenOnLoopback } from '@pannier/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Merchant } from '../carts/testing/index.js';
import { createScratchFolder, startShop, testEnvironment } from '../harness/index.js';

test('the provider in the manual takes a payment, expires one and refunds', async () => {
  const objects = new Map();
  const acme = createServer(async (request, response) => {
    const { method, url } = request;
    const state = url.startsWith('/refunds') ? 'sent' : 'open';
    const sent = JSON.parse((await text(request)) || '{}');
    if (!objects.has(url)) objects.set(url, { id: url.split('/')[2], state, page: url, ...sent });
    if (method === 'DELETE') objects.get(url).state = 'void';
    response.end(JSON.stringify(objects.get(url)));
  });
  vi.stubEnv('ACME_URL', `http://127.0.0.1:${await listenOnLoopback(acme)}`);
  const folder = await createScratchFolder();
  const path = join(folder.path, 'acme.mjs');
  const manual = await readFile(new URL('../../../../docs/payments.md', import.meta.url), 'utf8');
  await writeFile(path, /```js\n(.*?)```/s.exec(manual)[1]);
  const shop = await startShop({ env: { PANNIER_PAYMENT_PROVIDER: path } });
  onTestFinished(async () => {
    await shop.close();
    acme.close().closeAllConnections();
    vi.unstubAllEnvs();
    await folder.remove();
  });

  const merchant = await Merchant.of(shop);
  const toy = await merchant.list();
  const [bought, left] = [await merchant.buy(toy), await merchant.buy(toy)];
  objects.get((await merchant.startPayment(bought.id)).url).state = 'paid';
  await merchant.startPayment(left.id);
  await merchant.cancel(left.id);
  await eventually(async () => expect((await merchant.order(bought.id)).status).toBe('PAID'));
  expect(await merchant.refund(bought.id, { amount: 2.5 })).toMatchObject({
    payments: [{ provider: 'acme', test: false }],
    refunds: [{ status: 'SUCCEEDED' }],
  });
  expect([...objects.values()]).toMatchObject([
    { state: 'paid', amount: 1000, currency: 'USD' },
    { state: 'void' },
    { state: 'sent', amount: 250 },
  ]);
});

test.each([
  [{ PANNIER_STRIPE_SECRET_KEY: 'sk_test_1' }, 'PANNIER_STRIPE_WEBHOOK_SECRET is not set'],
  [{ PANNIER_STRIPE_WEBHOOK_SECRET: 'whsec_1' }, 'PANNIER_STRIPE_SECRET_KEY is not set'],
  [{ PANNIER_STRIPE_SECRET_KEY: 'pk_test_1' }, 'starts with sk_ or rk_'],
  [{ PANNIER_SMTP_URL: 'smtp://127.0.0.1' }, 'PANNIER_MAIL_FROM is not set'],
  [{ PANNIER_MAIL_FROM: 'Toys' }, 'PANNIER_MAIL_FROM is not valid'],
  [{ PANNIER_PUBLIC_URL: 'https://shop.example/toys' }, 'an origin alone'],
])('%j is refused', (env, message) => {
  const environment = testEnvironment({ DATABASE_URL: 'postgres://none', ...env });
  expect(() => readCartSettings(environment)).toThrow(message);
});
