import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { composeServices } from '@apollo/composition';
import { buildGateway, readGatewaySettings } from '@pannier/gateway';
import { eventually, freePort, hasChromium, launchChromium } from '@pannier/testing';
import { parse } from 'graphql';
import { decodeJwt } from 'jose';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { Merchant } from '../../carts/testing/index.js';
import { writeSupergraph } from '../../federation/fixtures/supergraph-file.js';
import {
  createScratchFolder,
  openTenant,
  operatorToken,
  runPannier,
  startShop,
  testToken,
} from '../../harness/index.js';
import { expectAccessible, PHONE } from '../../storefront/accessibility.js';
import { openBrowser } from '../../storefront/shopping.js';
import { button, heading, openAdmin } from '../admin-pages.js';

const shop = await startShop();
const browser = hasChromium ? await launchChromium() : undefined;
const folder = await createScratchFolder();
afterAll(() => Promise.all([browser?.close(), shop.close(), folder.remove()]));
const north = await openTenant(shop, 'north', { domains: ['north.test'] });
await north.data(
  'mutation { updateShop(input: { closed: true }) { id } }',
  {},
  { token: await operatorToken() },
);

const { PANNIER_JWT_SECRET } = shop.env;
const runAdmin = (args, env?) =>
  runPannier(['admin', ...args], {
    cwd: folder.path,
    env: { PANNIER_JWT_SECRET, PANNIER_PORT: new URL(shop.url).port, ...env },
  });

describe.concurrent('pannier admin', () => {
  it("leads the operator to the public address, and not to the shop's domain", async () => {
    const origin = shop.url.replace('127.0.0.1', 'localhost');
    const args = ['--operator', '--shop', 'north', '--expires-in', '5m'];
    const { stdout, stderr } = await runAdmin(args, { PANNIER_PUBLIC_URL: origin });
    const [address, token] = stdout.trim().split('#token=');
    expect([address, stderr]).toEqual([`${origin}/admin/?shop=north`, '']);
    const { exp, iat } = decodeJwt(token);
    expect(exp - iat).toBeCloseTo(300, -1);
    expect(await north.data('{ caller { subject isAdmin isOperator } }', {}, { token })).toEqual({
      caller: { subject: 'operator', isAdmin: true, isOperator: true },
    });
  });

  it('gives a link and a warning while the gateway is down', async () => {
    const { stdout, stderr } = await runAdmin([], { PANNIER_PORT: `${await freePort()}` });
    expect(stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/admin\/#token=[\w.-]+\n$/);
    expect(stderr).toMatch(/^No gateway answers at/);
  });

  const provider = { PANNIER_JWT_SECRET: '', PANNIER_OIDC_ISSUER: shop.url };
  it.each([
    [['--shop', 'south'], {}, 'There is no shop with the handle "south".'],
    [[], { PANNIER_JWT_SECRET: '' }, "does not accept this command's tokens"],
    [[], { PANNIER_PORT: '0' }, 'PANNIER_PORT is 0.'],
    [[], provider, 'Set PANNIER_OIDC_ISSUER and PANNIER_OIDC_CLIENT_ID'],
  ])('refuses %j with %j', async (args, env, reason) => {
    expect(await runAdmin(args, env)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(reason),
    });
  });
});

it.runIf(process.platform === 'linux')(
  'pannier start prints a link on a terminal',
  async () => {
    const main = fileURLToPath(
      new URL('../../../../../dist/tools/cli/src/main.js', import.meta.url),
    );
    const env = {
      PANNIER_PORT: '0',
      PANNIER_DEMO: '1',
      DATABASE_URL: shop.database.url,
      PANNIER_JWT_SECRET,
    };
    const terminal = spawn(
      'script',
      ['-qec', `exec '${process.execPath}' '${main}' start`, '/dev/null'],
      {
        env: { ...env, PATH: process.env.PATH, APOLLO_TELEMETRY_DISABLED: '1' },
      },
    );
    const closed = once(terminal, 'close');
    onTestFinished(async () => {
      terminal.stdin.write('\x03');
      await closed;
    });
    let output = '';
    terminal.stdout.on('data', (chunk) => (output += chunk));
    await eventually(() => expect(output).toContain('Database'), { timeoutMs: 90_000 });
    expect(output).toMatch(/^Starting…\s+Pannier is running/);
    const [, token] = /Admin pages +http:\S+\/admin\/#token=(\S+)/.exec(output);
    expect(await shop.data('{ caller { isAdmin } }', {}, { token })).toEqual({
      caller: { isAdmin: true },
    });
  },
  120_000,
);

describe.skipIf(!hasChromium)('a link', () => {
  it('opens a closed shop, and leaves its token in no address', async () => {
    const link = (await runAdmin(['--shop', 'north'])).stdout.trim();
    const page = await (await openBrowser(browser, shop)).newPage();
    await page.goto('/admin?shop=north');
    await page.getByText('npx pannier admin --shop north').waitFor();
    const requests = [];
    page.on('request', (request) => requests.push(request.url(), request.headers().referer));
    await page.goto(link);
    await heading(page, 'Home').waitFor();
    const { entries } = await (
      await page.context().newCDPSession(page)
    ).send('Page.getNavigationHistory');
    expect([page.url(), ...requests, ...entries.map(({ url }) => url)].join()).not.toContain('eyJ');
  });

  it('lets a form be saved after its sign-in ran out, and signs all tabs out at once', async () => {
    const token = await testToken({ admin: true });
    const page = await openAdmin(browser, shop.url, { token, viewport: PHONE });
    await page.goto('/admin/#/settings');
    await page.getByLabel('Shop name').fill('Kept');
    const other = await page.context().newPage();
    await other.goto('/admin/');
    const brief = {
      token: await testToken({ admin: true, expiresInSeconds: 1 }),
      expiresAt: Date.now() + 1000,
    };
    await other.evaluate(`localStorage['pannier-admin-session'] = '${JSON.stringify(brief)}'`);
    await page.getByRole('dialog').getByText('The token has expired.').waitFor();
    await expectAccessible(page);
    await button(page, 'Not now').click();

    // In the same tab, this time.
    await page.evaluate(`location.href = '/admin/#token=${token}'`);
    await heading(page, 'Sign in again').waitFor({ state: 'detached' });
    expect(page.url()).toBe(`${shop.url}/admin/#/settings`);
    await page.getByLabel('Shop name').press('Enter');
    await page.locator('.shop-name', { hasText: 'Kept' }).waitFor();

    await button(page, 'Sign out').click();
    await heading(other, 'Sign in').waitFor();
    expect(await other.evaluate('localStorage.length')).toBe(0);
  });

  it('is out of reach of what an import or a shopper wrote, on any page of the origin', async () => {
    const hostile = `</script><script>hacked=1</script><img src=x onerror=hacked=1><svg onload=hacked=1>`;
    const description = `${hostile}<a href=javascript:hacked=1>Go</a><iframe src=/admin/></iframe>`;
    const file = join(folder.path, 'hostile.csv');
    await writeFile(
      file,
      `Handle,Title,Description,Category,Price\nevil,${hostile},${description},${hostile},1\n`,
    );
    expect((await runPannier(['import', file], { env: shop.env })).code).toBe(0);
    const merchant = await Merchant.of(shop);
    const { id: productId } = await merchant.ask('{ productByHandle(handle: "evil") { id } }');
    const shopper = new Merchant(shop);
    const order = await shopper.checkout(await shopper.fill({ productId }), {
      userName: hostile,
      address: hostile,
    });
    const payment = new URL((await shopper.startPayment(order.id)).url).pathname;

    const page = await (await openBrowser(browser, shop)).newPage();
    for (const path of [
      '/products/evil',
      `/?search=${encodeURIComponent(hostile)}`,
      `/orders/${order.id}`,
      payment,
      `/graphql?query={product(id:"${productId}"){title}}`,
      `/admin/#token=${await testToken({ admin: true })}`,
    ]) {
      const headers = (await page.goto(path)).headers();
      if (headers['content-type'].includes('html')) {
        expect(headers['content-security-policy'], path).toMatch(/default-src '(self|none)'/);
        expect(headers['content-security-policy'], path).not.toMatch(
          /(script|default)-src[^;]*unsafe/,
        );
      }
      if (path.startsWith('/admin')) await page.goto(`/admin/#/orders/${order.id}`);
      if (path.startsWith('/admin')) await page.getByText(hostile).first().waitFor();
      expect(await page.evaluate('window.hacked'), path).toBeUndefined();
      expect(await page.locator('[onerror], [onload], [href^="javascript:"], iframe').count()).toBe(
        0,
      );
    }
  });
});

describe('the files', () => {
  async function startGateway(env) {
    const gateway = await buildGateway(readGatewaySettings({ ...shop.env, ...env }));
    onTestFinished(() => gateway.close());
    return gateway.listen({ host: '127.0.0.1', port: 0 });
  }

  it('have strict headers, come compressed, and are sent once', async () => {
    const page = await fetch(`${shop.url}/admin/`, { headers: north.headers });
    expect(Object.fromEntries(page.headers)).toMatchObject({
      'content-security-policy':
        "default-src 'self'; script-src 'self'; connect-src 'self'; img-src 'self' blob: data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
      'cross-origin-opener-policy': 'same-origin',
      'referrer-policy': 'no-referrer',
      'x-content-type-options': 'nosniff',
    });
    const script = await fetch(`${shop.url}/admin/main.js`);
    expect(await script.text()).not.toBe('');
    expect(script.headers.get('content-encoding')).toMatch(/br|gzip/);
    const headers = { 'if-none-match': script.headers.get('etag') };
    expect((await fetch(`${await startGateway({})}/admin/main.js`, { headers })).status).toBe(304);
  });

  it("give way to a shop's own template, and can be turned off", async () => {
    await writeFile(join(folder.path, 'admin.liquid'), '{% route "/admin" %}<h1>Our own</h1>');
    const url = await startGateway({ PANNIER_PAGES_DIR: folder.path });
    expect(await (await fetch(`${url}/admin`)).text()).toContain('Our own');
    expect(await (await fetch(`${url}/admin/`)).text()).toContain('main.js');
    expect((await fetch(`${await startGateway({ PANNIER_ADMIN: '0' })}/admin/`)).status).toBe(404);
  });

  it("need none of Pannier's subgraphs", async () => {
    const own = { name: 'own', url: `${shop.url}/own`, typeDefs: parse('type Query { a: ID }') };
    const file = await writeSupergraph(composeServices([own]).supergraphSdl);
    onTestFinished(file.remove);
    const url = await startGateway({ PANNIER_SUPERGRAPH: file.path });
    for (const path of ['', 'sign-in.json']) {
      expect((await fetch(`${url}/admin/${path}`)).status).toBe(200);
    }
  });
});
