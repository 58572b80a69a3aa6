import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { request } from 'undici';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startShop } from '../harness/index.js';

const LARGE = '{ products(first: 20) { nodes { id title description } } }';
let shop;

beforeAll(async () => {
  shop = await startShop();
});
afterAll(() => shop.close());

/** Unlike `fetch`, it leaves the body as it came. */
async function get(path, headers) {
  const response = await request(shop.url + path, { headers });
  return { headers: response.headers, body: Buffer.from(await response.body.bytes()) };
}

const graphql = (query) => `/graphql?${new URLSearchParams({ query })}`;

it.each([graphql(LARGE), '/', '/assets/base.css'])('compresses %s on request', async (path) => {
  const plain = await get(path, {});
  expect(plain.headers['content-encoding']).toBeUndefined();

  for (const [encoding, decode] of Object.entries({ gzip: gunzipSync, br: brotliDecompressSync })) {
    const { headers, body } = await get(path, { 'accept-encoding': `${encoding}, other` });
    expect(headers).toMatchObject({ 'content-encoding': encoding, vary: 'accept-encoding' });
    expect(body.length).toBeLessThan(plain.body.length / 2);
    expect(decode(body).toString()).toBe(plain.body.toString());
  }
});

it.each([
  ['a small answer', '{ shop { name } }', 'application/json'],
  ['deferred parts', `{ ... @defer ${LARGE} }`, 'multipart/mixed'],
  ['events', LARGE, 'text/event-stream'],
])('leaves %s as it is', async (_name, query, accept) => {
  const { headers, body } = await get(graphql(query), { accept, 'accept-encoding': 'gzip, br' });
  expect(headers['content-encoding']).toBeUndefined();
  expect(body.toString()).toContain('"data"');
});
