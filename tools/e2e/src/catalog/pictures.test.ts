import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { buildGateway, readGatewaySettings } from '@pannier/gateway';
import { eventually, hasChromium, launchChromium } from '@pannier/testing';
import sharp from 'sharp';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { Merchant, Shopper } from '../carts/testing/index.js';
import {
  createScratchFolder,
  openTenant,
  operatorToken,
  runPannier,
  startShop,
  tenantOf,
} from '../harness/index.js';
import { paint, uploadPicture } from '../harness/pictures.js';
import { openBrowser } from '../storefront/shopping.js';

const shop = await startShop({ env: { PANNIER_DEMO: '0' } });
afterAll(() => shop.close());
const owner = await tenantOf(shop, 'default');
const merchant = new Merchant(owner, owner.admin);
const authorization = `Bearer ${owner.admin}`;

const upload = (picture) => uploadPicture(owner, picture);
const download = async (url) => sharp(await (await fetch(shop.url + url)).arrayBuffer());
const pixelOf = async (picture) => [...(await picture.resize(1, 1).raw().toBuffer())];
const near = (...values) => values.map((value) => expect.closeTo(value, -1));
const post = (body) =>
  fetch(`${shop.url}/_pannier/pictures`, { method: 'POST', headers: { authorization }, body });

async function refusalOf(body) {
  const response = await post(body);
  const [{ message, extensions }] = (await response.json()).errors;
  expect(extensions.code).toBe('BAD_USER_INPUT');
  return `${response.status} ${message}`;
}

/** The shop's own reaches the product service through a proxy that waits for whole bodies. */
async function startDirectGateway(env) {
  const settings = { ...shop.env, PANNIER_PRODUCT_URL: shop.product.url, ...env };
  const gateway = await buildGateway(readGatewaySettings(settings));
  onTestFinished(() => gateway.close());
  return gateway.listen({ host: '127.0.0.1', port: 0 });
}

describe('an upload', () => {
  it.each(['jpeg', 'png', 'webp', 'avif', 'gif', 'tiff'])('may be a whole %s', async (format) => {
    const noise = { type: 'gaussian', mean: 128, sigma: 50 };
    const create = { width: 90, height: 60, channels: 3, background: 'red', noise };
    const file = await sharp({ create }).toFormat(format, { effort: 1 }).toBuffer();
    // A TIFF is known by its directory, which comes last.
    const refusal = format === 'tiff' ? /^415 / : /^400 .* incomplete/;
    expect(await refusalOf(file.subarray(0, file.length / 2))).toMatch(refusal);
    expect(await (await post(file)).json()).toEqual({
      url: expect.stringMatching(/^\/_pannier\/pictures\/default\/[\da-f]{32}\.webp$/),
      width: 90,
      height: 60,
    });
  });

  it('is turned upright, and loses its metadata', async () => {
    const left = { input: await paint(20, 20, 'blue').png().toBuffer(), left: 0, top: 0 };
    const photo = paint(40, 20).composite([left]).withMetadata({ orientation: 6 });
    const { url, ...size } = await upload(photo.withExifMerge({ IFD0: { Artist: 'Ann' } }).jpeg());
    expect(size).toEqual({ width: 20, height: 40 });
    const stored = await download(url);
    const { exif, icc, xmp, orientation } = await stored.metadata();
    expect([exif, icc, xmp, orientation].filter(Boolean)).toEqual([]);
    const top = stored.extract({ left: 0, top: 0, width: 20, height: 10 });
    expect(await pixelOf(top)).toEqual(near(0, 0, 255));
  });

  it('keeps its colours and its transparency', async () => {
    const rust = (alpha = 1) => paint(8, 8, `rgba(200, 80, 40, ${alpha})`);
    for (const [picture, pixel] of [
      [rust().withIccProfile('p3').jpeg({ quality: 100 }), [200, 80, 40]],
      [rust().withIccProfile('cmyk').jpeg({ quality: 100 }), [195, 77, 30]],
      [rust().toColourspace('rgb16').png(), [200, 80, 40]],
      [rust().toColourspace('rgb16').withIccProfile('p3').png(), [200, 80, 40]],
      [rust(0.5).png(), [200, 80, 40, 128]],
      [paint(8, 8, 'rgba(90, 90, 90, 0.5)').toColourspace('b-w').png(), [90, 90, 90, 128]],
    ]) {
      expect(await pixelOf(await download((await upload(picture)).url))).toEqual(near(...pixel));
    }
  });

  it('is the first frame of an animation', async () => {
    const frames = ['blue', 'red'].map((colour) => paint(8, 8, colour).png().toBuffer());
    const { url } = await upload(
      sharp(await Promise.all(frames), { join: { animated: true } }).gif(),
    );
    expect(await pixelOf(await download(url))).toEqual(near(0, 0, 255));
  });

  it('has one address however often it is sent', async () => {
    const answers = await Promise.all(Array.from({ length: 9 }, () => upload(paint(170).png())));
    expect(answers).toEqual(Array(9).fill(await upload(paint(170).png())));
  });

  it('is refused when it is no raster picture', async () => {
    const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';
    for (const text of [svg, '%PDF-1.7\n', '<!doctype html><p>Hello']) {
      expect(await refusalOf(text)).toMatch(/^415 The file cannot be read as a JPEG, PNG/);
    }
    expect(await refusalOf('')).toBe('400 The file is empty.');
    expect(await refusalOf(undefined)).toBe('400 The file is empty.');
    const heic = Buffer.from('\0\0\0\x18ftypheic\0\0\0\0mif1heic', 'latin1');
    expect(await refusalOf(heic)).toMatch(/^415 HEIC .* as JPEG/);
  });

  it('is refused by its header past 50 megapixels, or 20 for AVIF', async () => {
    const file = await paint(8).jpeg().toBuffer();
    const frame = file.indexOf(Buffer.from([0xff, 0xc0]));
    file.writeUInt16BE(5001, frame + 5);
    file.writeUInt16BE(10_000, frame + 7);
    expect(await refusalOf(file)).toMatch(/^413 The picture has 10000 × 5001 pixels/);

    const avif = await paint(64).avif({ effort: 0 }).toBuffer();
    for (const offset of [8, 12]) avif.writeUInt32BE(5000, avif.indexOf('ispe') + offset);
    expect(await refusalOf(avif)).toMatch(/^413 .* 20 megapixels for AVIF/);
  });

  it('is refused before its end, without an admin or past 20 MB', async () => {
    for (const url of [shop.product.url, await startDirectGateway()]) {
      for (const [headers, bytes, status, message] of [
        [{}, 1, 401, 'Only an admin'],
        [{ authorization: `Bearer ${owner.customer}` }, 1, 403, 'Only an admin'],
        [{ authorization, 'content-length': 21e6 }, 1, 413, '20 MB'],
        [{ authorization }, 21e6, 413, '20 MB'],
      ]) {
        const client = request(`${url}/_pannier/pictures`, { method: 'POST', headers });
        client.write(Buffer.alloc(bytes));
        const [answer] = await once(client, 'response');
        expect(answer.statusCode).toBe(status);
        expect((await json(answer)).errors[0].message).toContain(message);
        client.destroy();
      }
    }
  });
});

describe('a stored picture', () => {
  it('has a fixed set of sizes, and is never enlarged', async () => {
    const [large, small] = [await upload(paint(3000, 300).png()), await upload(paint(200).png())];
    expect(large).toMatchObject({ width: 2048, height: 205 });
    const widthsOf = ({ url }) =>
      Promise.all(
        [
          '?width=1',
          '?width=160',
          '?width=161',
          '?width=640',
          '?width=1000',
          '?width=99999999999',
          '',
        ].map(async (query) => (await (await download(url + query)).metadata()).width),
      );
    expect(await widthsOf(large)).toEqual([160, 160, 320, 640, 1280, 2048, 2048]);
    expect(await widthsOf(small)).toEqual([160, 160, 200, 200, 200, 200, 200]);
    for (const width of ['0', '-1', 'wide', '', '1&width=2']) {
      expect((await fetch(`${shop.url}${small.url}?width=${width}`)).status).toBe(400);
    }
  });

  it('is immutable, at any host, with its shop closed too', async () => {
    const tea = await openTenant(shop, 'tea');
    const token = await operatorToken();
    await tea.data('mutation { updateShop(input: { closed: true }) { id } }', {}, { token });
    const { url } = await uploadPicture(tea, paint(201).png());
    const get = (headers, method = 'GET', path = url) =>
      shop.gateway.inject({ method, url: path, headers: { 'accept-encoding': 'br', ...headers } });
    const { headers, rawPayload } = await get({ host: 'nobody.localhost' });
    const expected = {
      etag: headers.etag,
      'cache-control': 'public, max-age=31536000, immutable',
      'x-content-type-options': 'nosniff',
    };
    const whole = {
      ...expected,
      'content-type': 'image/webp',
      'content-length': String(rawPayload.length),
    };
    expect(headers).toMatchObject(whole);
    expect(headers['content-encoding']).toBeUndefined();
    expect(await get({}, 'HEAD')).toMatchObject({ statusCode: 200, headers: whole, body: '' });
    const held = { 'if-none-match': headers.etag };
    expect(await get(held)).toMatchObject({ statusCode: 304, headers: expected, body: '' });
    expect((await get(held, 'GET', `${url}?width=160`)).statusCode).toBe(200);
    for (const path of [
      url.replace('tea', 'default'),
      url.replace('tea', 'none'),
      url.slice(0, -5),
    ]) {
      expect(await get({}, 'GET', path)).toMatchObject({
        statusCode: 404,
        headers: { 'cache-control': 'no-store' },
      });
    }
  });

  it('has a larger rate limit of its own', async () => {
    const gateway = await startDirectGateway({ PANNIER_RATE_LIMIT: '3' });
    const { url } = await upload(paint(8).png());
    const statusesOf = async (count) => {
      const answers = await Promise.all(Array.from({ length: count }, () => fetch(gateway + url)));
      return new Set(answers.map(({ status }) => status));
    };
    expect(await statusesOf(30)).toEqual(new Set([200]));
    expect((await fetch(`${gateway}/robots.txt`)).status).toBe(200);
    await eventually(async () => expect(await statusesOf(31)).toContain(429));
  });

  it('keeps its address through an export and an import', async () => {
    const tenant = await openTenant(shop, 'moved');
    const { url } = await uploadPicture(tenant, paint(8).png());
    const seller = new Merchant(tenant, tenant.admin);
    const toy = await seller.list({ image: url }, { title: 'Top', images: [url] });
    const folder = await createScratchFolder();
    onTestFinished(() => folder.remove());
    const run = (command) =>
      runPannier([command, join(folder.path, 'toys.csv'), '--shop', 'moved'], {
        env: { DATABASE_URL: shop.database.url },
      });
    expect((await run('export')).code).toBe(0);
    await seller.remove(toy);
    expect((await run('import')).code).toBe(0);
    const { products } = await tenant.data('{ products { nodes { images skus { image } } } }');
    expect(products.nodes).toEqual([{ images: [url], skus: [{ image: url }] }]);
  });

  it('is removed once nothing has used it for weeks', async () => {
    const tenant = await openTenant(shop, 'swept');
    const add = async (width) => (await uploadPicture(tenant, paint(width).png())).url;
    const [unused, ...kept] = await Promise.all([1, 2, 3, 4, 5, 6].map(add));
    const description = `<img src="https://toys.example${kept[2]}?width=640">`;
    const product = { title: 'Top', images: ['/other', kept[0]], description, hidden: true };
    await new Merchant(tenant, tenant.admin).list({ image: kept[1] }, product);
    const { url: neighbour } = await upload(paint(1).png());
    await shop.database.query(`
      update product.pictures set used_at = now() - interval '1 day' *
        case when strpos('${kept[3]}', id) > 0 then 34 else 36 end;
      update product.picture_sweeps set swept_at = now() - interval '8 days' where shop_id = 'swept'`);
    await add(6);

    await shop.product.restart();
    const statusOf = async (url) => (await fetch(shop.url + url)).status;
    await eventually(async () => expect(await statusOf(unused)).toBe(404));
    for (const url of [...kept, neighbour]) expect(await statusOf(url)).toBe(200);
    expect(await add(1)).toBe(unused);
    expect(await statusOf(unused)).toBe(200);
  });
});

it.runIf(hasChromium)('the storefront asks for the sizes that it shows', async () => {
  const add = async (colour) => (await upload(paint(1500, 1500, colour).png())).url;
  const [red, blue, other] = [await add('red'), await add('blue'), '/demo/bear.svg'];
  const skus = Object.entries({ red, blue, other }).map(([value, image]) => ({
    image,
    options: [{ key: 'Colour', value }],
  }));
  const [toy] = await merchant.listVariants(skus, { title: 'Top', images: [red, blue] });
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await (await openBrowser(browser, shop)).newPage();
  const sourceOf = (selector) =>
    page
      .locator(selector)
      .first()
      .evaluate(async (image) => {
        await image.decode();
        return image.currentSrc.replace(location.origin, '');
      });

  // Each is larger than the last, since a browser takes a larger size that it has already.
  await page.goto(`/cart?cartId=${await new Shopper(owner).fill(toy)}`);
  expect(await sourceOf('.line img')).toBe(`${red}?width=160`);
  await page.goto('/');
  expect(await sourceOf('main img')).toBe(`${red}?width=320`);
  await page.goto(`/p/${toy.productId}`);
  expect(await sourceOf('#stage img')).toBe(`${red}?width=640`);
  expect(await sourceOf(`[value="${blue}"] + .picture img`)).toBe(`${blue}?width=160`);
  const shared = await page.locator('[property="og:image"]').getAttribute('content');
  expect(shared).toBe(`${shop.url}${red}?width=1280`);
  const { image } = JSON.parse(await page.locator('[type="application/ld+json"]').textContent());
  expect(image).toEqual([shared, shared.replace(red, blue), shop.url + other]);

  const stage = () =>
    page.locator('#stage img').evaluate(({ src, srcset, sizes }) => src + srcset + sizes);
  const rendered = await stage();
  await page.getByLabel('blue').check({ force: true });
  expect(await stage()).toBe(rendered.replaceAll(red, blue));
  await page.getByLabel('other').check({ force: true });
  expect(await stage()).toBe(shop.url + other);
});
