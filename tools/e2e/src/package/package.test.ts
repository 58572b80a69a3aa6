import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { eventually, freePort } from '@pannier/testing';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Shopper } from '../carts/testing/index.js';
import { createClient, createScratchFolder, DEMO_PRODUCT_IDS } from '../harness/index.js';
import { install, run, sources, userEnvironment } from './installed-package.js';

describe.each(Object.keys(sources))('installed in an empty folder from a %s', (source) => {
  let folder;

  beforeAll(async () => {
    folder = await createScratchFolder(0o700);
    await install(folder.path, await sources[source](folder.path));
  });
  afterAll(() => folder.remove());

  async function startShop() {
    const port = await freePort(3);
    // In a process group of its own, which gets the signal as it would from Ctrl-C.
    const npx = spawn('npx', ['--no', 'pannier', 'start'], {
      cwd: folder.path,
      env: { ...userEnvironment, PANNIER_PORT: String(port), PANNIER_LOG_LEVEL: 'warn' },
      stdio: ['ignore', 'pipe', 'inherit'],
      detached: true,
    });
    const closed = once(npx.stdout.resume(), 'close');
    onTestFinished(async () => {
      process.kill(-npx.pid, 'SIGINT');
      await closed;
    });

    const url = `http://127.0.0.1:${port}`;
    await eventually(() => fetch(`${url}/health/ready`), { timeoutMs: 90_000 });
    return createClient(url);
  }

  test('npx pannier start serves the API, the storefront, the admin pages and GraphiQL', async () => {
    const shop = await startShop();
    const { cart } = await shop.data('{ cart(id: 1) { items { product { title } } subTotal } }');
    expect(cart.subTotal).toBe(79.96);

    const open = (path) => fetch(new URL(path, shop.url), { headers: { accept: 'text/html' } });
    const pages = { '/': cart.items[0].product.title, '/admin/': 'Admin', '/graphql': 'GraphiQL' };
    for (const [path, text] of Object.entries(pages)) {
      const html = await (await open(path)).text();
      expect(html).toContain(text);

      const files = Array.from(
        html.matchAll(/"([^"]+\.(?:js|css|svg)(?:\?[^"]*)?)"/g),
        ([, file]) => file,
      );
      expect(files).not.toEqual([]);
      for (const file of new Set(files)) {
        expect((await open(new URL(file, shop.url + path))).status, file).toBe(200);
      }
    }
  });

  test('it has none of the packages that the admin pages are built from', async () => {
    // `react-is` comes with Apollo's planner.
    const installed = await readdir(`${folder.path}/node_modules`);
    expect(
      installed.filter((name) => /^(react(?!-is)|ra-|esbuild|@tanstack|oauth4)/.test(name)),
    ).toEqual([]);
  });

  test('an admin uploads a picture, and a visitor buys and pays', async () => {
    const shop = await startShop();
    const token = await run(folder.path, 'npx', '--no', '--', 'pannier', 'token', '--admin');
    const upload = await fetch(`${shop.url}/_pannier/pictures`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}` },
      body: await readFile('docs/storefront.png'),
    });
    const picture = await fetch(`${shop.url}${(await upload.json()).url}?width=160`);
    expect(picture.headers.get('content-type')).toBe('image/webp');

    const guest = new Shopper(shop);
    const { id } = await guest.buy({ productId: DEMO_PRODUCT_IDS[1] });
    const { url } = await guest.startPayment(id);
    const page = await fetch(url, { method: 'POST', body: 'outcome=pay' });
    expect(await page.text()).toContain('data-status="PAID"');
  });

  test('it tells its version and its commands', async () => {
    const { version } = JSON.parse(await readFile('package.json', 'utf8'));
    const pannier = (flag) => run(folder.path, 'npx', '--no', '--', 'pannier', flag);

    expect(await pannier('--version')).toBe(version);
    expect(await pannier('--help')).toMatch(/start.*serve.*import/s);
  });

  test.each([
    ['module', `import { DataLoader, Try } from 'pannier/loader'`],
    ['commonjs', `const { DataLoader, Try } = require('pannier/loader')`],
  ])('pannier/loader works in a %s program', async (type, imports) => {
    const program = `${imports};
      new DataLoader(async (keys) => keys.map((key) => Try.succeeded(key * 2)))
        .loadMany([1, 2]).then((values) => console.log(values.join()));`;

    expect(await run(folder.path, 'node', `--input-type=${type}`, '-e', program)).toBe('2,4');
  });
});
