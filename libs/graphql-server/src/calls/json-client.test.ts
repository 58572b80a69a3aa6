import { createServer, type RequestListener, type Server } from 'node:http';
import { eventually, freePort, listenOnLoopback } from '@pannier/testing';
import { afterEach, expect, it } from 'vitest';
import {
  assumeShop,
  Caller,
  createJsonClient,
  createService,
  readSettings,
  serviceSettings,
} from '../index.js';
import { TEST_SECRET } from '../testing/notes-service.js';
import { createSpreadLookup } from './spread-lookup.js';

const settings = readSettings(serviceSettings, {
  PANNIER_JWT_SECRET: TEST_SECRET,
  PANNIER_LOG_LEVEL: 'silent',
});
const app = await createService({ name: 'cart', settings });
const read = { method: 'GET', path: '/', isRead: true } as const;
const write = { method: 'POST', path: '/', body: '{}', isRead: false } as const;

let server: Server | undefined;
afterEach(() => server?.close().closeAllConnections());

/** A client of a server that handles its nth request with the nth listener. */
async function connect(listeners: RequestListener[], timeoutMs?: number) {
  const seen = { requests: 0, closed: 0 };
  server = createServer((request, response) => {
    response.on('close', () => (seen.closed += 1));
    listeners[seen.requests++]?.(request, response);
  });
  const url = `http://127.0.0.1:${await listenOnLoopback(server)}`;
  return { seen, client: createJsonClient(app, { name: 'product', url, timeoutMs }) };
}

const answer: RequestListener = (request, response) =>
  response.end(JSON.stringify(request.headers));
const hangUp: RequestListener = (request) => request.socket.destroy();

it("passes on the caller's request id, and no header without a value", async () => {
  const { client } = await connect([answer]);
  const caller = new Caller({ shop: assumeShop(), requestId: 'abc' });
  const { body } = await client.request({ ...read, caller, headers: { authorization: undefined } });
  expect(body).toHaveProperty('x-request-id', 'abc');
  expect(body).not.toHaveProperty('authorization');
});

it('sends a read again when its socket dies, once', async () => {
  const { client, seen } = await connect([answer, hangUp, answer, hangUp, hangUp, answer]);
  await client.request(read);
  expect(await client.request(read)).toMatchObject({ status: 200 });
  await expect(client.request(read)).rejects.toMatchObject({ reason: 'unreachable' });
  expect(seen.requests).toBe(5);
});

it('never sends a write again', async () => {
  const { client, seen } = await connect([answer, hangUp, answer]);
  await client.request(write);
  await expect(client.request(write)).rejects.toMatchObject({ reason: 'unreachable' });
  expect(seen.requests).toBe(2);
});

it('cancels the read of a caller who leaves, and not their write', async () => {
  let finishWrite = () => {};
  const { client, seen } = await connect([(_, response) => (finishWrite = () => response.end())]);
  const caller = new Caller({ shop: assumeShop(), requestId: 'abc' });
  const writing = client.request({ ...write, caller });
  await eventually(() => expect(seen.requests).toBe(1));
  const reading = client.request({ ...read, caller });
  await eventually(() => expect(seen.requests).toBe(2));

  caller.cancel();
  await expect(reading).rejects.toMatchObject({ reason: 'cancelled' });
  await eventually(() => expect(seen.closed).toBe(1));
  finishWrite();
  expect(await writing).toMatchObject({ status: 200, body: undefined });
});

it('gives up after its timeout', async () => {
  const { client } = await connect([], 50);
  await expect(client.request(read)).rejects.toMatchObject({ reason: 'timeout' });
});

it('fails on a body that is not JSON', async () => {
  const { client } = await connect([(_request, response) => response.end('<html>')]);
  await expect(client.request(read)).rejects.toMatchObject({ reason: 'malformed' });
});

it('names the service that is down, and not its address', async () => {
  const url = `http://localhost:${await freePort()}`;
  await expect(createJsonClient(app, { name: 'product', url }).request(read)).rejects.toMatchObject(
    {
      message: 'The product service cannot be reached.',
      extensions: { code: 'SUBGRAPH_UNAVAILABLE' },
    },
  );
});

it("offers a name's addresses in turn", () => {
  const found = ['127.0.0.3', '127.0.0.2'].map((address) => ({ address, family: 4 }));
  const lookup = createSpreadLookup((_name, _options, callback) => callback(null, found));
  const offers: unknown[] = [];
  for (let turn = 0; turn < 3; turn++) lookup('product', {}, (_error, all) => offers.push(all));
  expect(offers).toEqual([found.toReversed(), found, found.toReversed()]);
});
