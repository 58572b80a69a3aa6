import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { eventually, freePort, hasChromium, launchChromium } from '@pannier/testing';
import { follow, openAdmin } from '../admin/admin-pages.js';
import { Shopper } from '../carts/testing/index.js';
import { findDeadLinks, listPages } from '../docs/links.js';
import { createScratchFolder, DEMO_PRODUCT_IDS } from '../harness/index.js';
import { install, launch, run, sources, startInstalled } from './installed-package.js';

describe.each(Object.keys(sources))('installed in an empty folder from a %s', (source) => {
  let folder;
  let spec;

  beforeAll(async () => {
    folder = await createScratchFolder(0o700);
    spec = await sources[source](folder.path);
    await install(folder.path, spec);
  });
  afterAll(() => folder.remove());

  test('npx pannier start serves the API, the storefront, the admin pages and GraphiQL', async () => {
    const shop = await startInstalled(folder.path);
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

  test.skipIf(!hasChromium)('the link from pannier admin opens the admin pages', async () => {
    const shop = await startInstalled(folder.path);
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const printed = await run(folder.path, 'npx', '--no', '--', 'pannier', 'admin');
    const page = await openAdmin(browser, shop.url, { token: /#token=(\S+)/.exec(printed)[1] });

    await follow(page, 'Products');
    const { product } = await shop.data(`{ product(id: "${DEMO_PRODUCT_IDS[1]}") { title } }`);
    await page.getByRole('link', { name: product.title }).waitFor();
  });

  test('it has none of the packages that the admin pages are built from', async () => {
    // `react-is` comes with Apollo's planner.
    const installed = await readdir(`${folder.path}/node_modules`);
    expect(
      installed.filter((name) => /^(react(?!-is)|ra-|esbuild|@tanstack|oauth4)/.test(name)),
    ).toEqual([]);
  });

  test('an admin uploads a picture, and a visitor buys and pays', async () => {
    const shop = await startInstalled(folder.path);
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

  test('its manual has no dead link', () => {
    const root = pathToFileURL(`${folder.path}/node_modules/pannier/`);
    expect(listPages(root).flatMap((page) => findDeadLinks(new URL(page, root)))).toEqual([]);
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

  // Both sources hold the same files, and each example takes an installation of its own.
  if (source !== 'tarball') return;

  async function copyExample(name, ...packages) {
    const copy = await createScratchFolder();
    onTestFinished(() => copy.remove());
    const example = `${folder.path}/node_modules/pannier/tools/examples/${name}`;
    await cp(example, copy.path, { recursive: true });
    await install(copy.path, ...packages);
    return copy.path;
  }

  test('the reviews example joins the graph, with one read for a page', async () => {
    const port = await freePort();
    const reviews = launch(await copyExample('reviews', spec), 'npm start', { PORT: `${port}` });
    await eventually(() => expect(reviews.output).toContain('served'), { timeoutMs: 60_000 });
    const compose = ['compose', `reviews=http://127.0.0.1:${port}/graphql`, '-o', 'all.graphql'];
    await run(folder.path, 'npx', '--no', '--', 'pannier', ...compose);
    const shop = await startInstalled(folder.path, { PANNIER_SUPERGRAPH: 'all.graphql' });

    await shop.data(
      `mutation { addReview(productId: "${DEMO_PRODUCT_IDS[1]}", stars: 5, text: "Fun") { text } }`,
    );
    const query = '{ products(first: 3) { nodes { title reviews { stars } } } }';
    const reviewsIn = ({ products }) => products.nodes.map((node) => node.reviews);
    expect(reviewsIn(await shop.data(query))).toEqual([[], [{ stars: 5 }], []]);
    await reviews.stop();
    expect(reviews.output.match(/^One read for \d+/gm)).toEqual(['One read for 3']);
    expect(reviewsIn((await shop.query(query)).data)).toEqual([null, null, null]);
  }, 300_000);

  test('the typed client fills a cart, and does not compile with a wrong field', async () => {
    const copy = await copyExample('typed-client');
    const { url } = await startInstalled(folder.path);
    const start = () => run(copy, 'env', `SHOP_URL=${url}`, 'npm', 'start');
    expect(await start()).toMatch(/^A cart with ".+" comes to [\d.]+ USD\.$/m);

    const main = await readFile(`${copy}/src/main.ts`, 'utf8');
    await writeFile(`${copy}/src/main.ts`, main.replace('product.title', 'product.handle'));
    await expect(start()).rejects.toMatchObject({ stdout: expect.stringContaining("'handle'") });
  }, 300_000);
});
