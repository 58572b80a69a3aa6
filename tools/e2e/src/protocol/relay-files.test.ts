import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { json, text } from 'node:stream/consumers';
import { buildGateway, readGatewaySettings } from '@pannier/gateway';
import { listenOnLoopback } from '@pannier/testing';
import { afterAll, expect, test } from 'vitest';
import { operatorToken, testEnvironment, testToken } from '../harness/index.js';

// A stand-in for the product service, so that a test decides when it reads and when it answers.
const product = createServer(async (incoming, response) => {
  if (incoming.url !== '/shops/lookup') return void product.emit('file', incoming, response);
  const north = { id: 'north', currency: 'USD', closed: false };
  const shops = (await json(incoming)).map((name) => (name === 'north' ? north : null));
  response.setHeader('content-type', 'application/json').end(JSON.stringify(shops));
});
const env = { PANNIER_PRODUCT_URL: `http://127.0.0.1:${await listenOnLoopback(product)}` };
const gateway = await buildGateway(readGatewaySettings(testEnvironment(env)));
gateway.server.connectionsCheckingInterval = 50;
const url = await gateway.listen({ host: '127.0.0.1', port: 0 });
afterAll(async () => {
  await gateway.close();
  product.close().closeAllConnections();
});
const authorization = `Bearer ${await operatorToken()}`;

async function beginUpload(headers = {}) {
  const client = request(`${url}/_pannier/imports?dryRun=1&map=a%20b`, {
    method: 'POST',
    headers: { authorization, 'content-type': 'application/json', ...headers },
  }).on('error', () => {});
  client.write('first');
  const [incoming, response] = await once(product, 'file');
  return { client, incoming, response };
}

test('both bodies pass as they are written, with the query, the token and the shop', async () => {
  const { client, incoming, response } = await beginUpload({
    host: 'north.localhost',
    'accept-encoding': 'gzip',
  });
  expect(incoming).toMatchObject({
    url: '/_pannier/imports?dryRun=1&map=a%20b',
    headers: { authorization, 'x-pannier-shop': 'north' },
  });
  expect(String(await once(incoming, 'data'))).toBe('first');
  response.writeHead(202, { 'content-type': 'text/plain' }).write('begun');
  const [answer] = await once(client, 'response');
  expect([answer.statusCode, String(await once(answer, 'data'))]).toEqual([202, 'begun']);
  client.end();
  response.end();
});

test('a refusal reaches a client that is still writing, which may write on', async () => {
  const rest = Buffer.alloc(30e6);
  const { client, incoming, response } = await beginUpload({ 'content-length': rest.length + 5 });
  expect(incoming.headers['content-length']).toBe('30000005');
  const written = once(client.end(rest), 'finish');
  response.writeHead(413).end('Too large.');
  const [answer] = await once(client, 'response');
  await written;
  expect([answer.statusCode, await text(answer)]).toEqual([413, 'Too large.']);
});

test('anyone but an admin is refused before the body has come', async () => {
  for (const [headers, status] of [
    [{}, 401],
    [{ authorization: `Bearer ${await testToken()}` }, 403],
  ]) {
    const client = request(`${url}/_pannier/imports`, { method: 'POST', headers });
    client.write('first');
    expect((await once(client, 'response'))[0].resume().statusCode).toBe(status);
    client.end();
  }
});

test('a client that hangs up ends the call', async () => {
  for (const hasSentAll of [false, true]) {
    const { client, incoming, response } = await beginUpload();
    if (hasSentAll) await Promise.all([client.end(), text(incoming)]);
    client.destroy();
    await once(response, 'close');
    expect(incoming.complete).toBe(hasSentAll);
  }
});

test('a download that breaks off does not look whole', async () => {
  const answer = fetch(`${url}/_pannier/export`, { headers: { authorization } });
  const [, response] = await once(product, 'file');
  response.writeHead(200, { 'content-type': 'text/csv' }).write('a,b\n'.repeat(1000));
  const body = (await answer).text();
  response.destroy();
  await expect(body).rejects.toThrow();
});

test("an admin's upload outlasts the time that other requests have to arrive", async () => {
  const { client, incoming, response } = await beginUpload();
  Object.assign(gateway.server, { requestTimeout: 100, headersTimeout: 100 });
  const other = connect(new URL(url).port, '127.0.0.1');
  other.write('POST /graphql HTTP/1.1\r\n');
  expect(await text(other)).toContain('408');

  client.end(' and last');
  response.end(await text(incoming));
  expect(await text((await once(client, 'response'))[0])).toBe('first and last');
});
