import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import {
  createTestDatabase,
  eventually,
  listenOnLoopback,
  type TestDatabase,
} from '@pannier/testing';
import { afterAll, beforeAll, expect, it } from 'vitest';
import {
  DEMO_PRODUCT_IDS,
  spawnService,
  testEnvironment,
  testToken,
  type ServiceProcess,
} from '../harness/index.js';

interface Span {
  traceId: string;
  spanId: string;
  parentSpanId?: string;
  name: string;
}

interface Export {
  resourceSpans: {
    resource: { attributes: { key: string; value: { stringValue: string } }[] };
    scopeSpans: { spans: Span[] }[];
  }[];
}

const exported: string[] = [];
const collector = createServer(async (request, response) => {
  exported.push(await text(request));
  response.end('{}');
});

let database: TestDatabase;
let gateway: ServiceProcess;
let services: ServiceProcess[];

beforeAll(async () => {
  database = await createTestDatabase();
  const env = testEnvironment({
    DATABASE_URL: database.url,
    PANNIER_LOG_LEVEL: 'debug',
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${await listenOnLoopback(collector)}`,
  });
  const product = await spawnService('product', env);
  env.PANNIER_PRODUCT_URL = product.url;
  const cart = await spawnService('cart', env);
  gateway = await spawnService('gateway', { ...env, PANNIER_CART_URL: cart.url });
  services = [gateway, cart, product];
});

afterAll(async () => {
  await Promise.all(services.map((service) => service.stop()));
  collector.close().closeAllConnections();
  await database.drop();
});

const ADD = `mutation Add($cartId: ID!) {
  addProductToCart(cartId: $cartId, productId: "${DEMO_PRODUCT_IDS[0]}") { items { product { title } } }
}`;

function readLog({ process }: ServiceProcess): unknown[] {
  return process.output.stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}

function readSpans(): (Span & { service?: string })[] {
  return exported
    .flatMap((body) => (JSON.parse(body) as Export).resourceSpans)
    .flatMap(({ resource, scopeSpans }) => {
      const service = resource.attributes.find(({ key }) => key === 'service.name')?.value
        .stringValue;
      return scopeSpans.flatMap(({ spans }) => spans.map((span) => ({ ...span, service })));
    });
}

it('logs a request as JSON under one id in all three services', async () => {
  await gateway.data(ADD, { cartId: '1' }, { headers: { 'x-request-id': 'one-id' } });
  const line = { level: 'info', requestId: 'one-id', shop: 'default', status: 200 };
  await eventually(() => {
    for (const service of services)
      expect(readLog(service)).toContainEqual(expect.objectContaining(line));
  });
  expect(readLog(gateway)).toContainEqual(
    expect.objectContaining({ ...line, operation: 'mutation Add' }),
  );
});

it("continues a client's trace through all three services", async () => {
  const [traceId, clientSpanId] = ['1234567890abcdef'.repeat(2), 'fedcba0987654321'];
  await gateway.data(
    ADD,
    { cartId: '1' },
    { headers: { traceparent: `00-${traceId}-${clientSpanId}-01` } },
  );

  await eventually(() => {
    const spans = readSpans().filter((span) => span.traceId === traceId);
    expect(spans.map(({ service, name }) => `${service}: ${name}`)).toEqual(
      expect.arrayContaining([
        'pannier-gateway: POST /graphql',
        'pannier-gateway: call cart',
        'pannier-cart: call product',
        'pannier-product: GET /products',
        'pannier-product: POST /graphql',
        expect.stringMatching(/^pannier-product: batch /),
      ]),
    );
    const shop = { key: 'pannier.shop', value: { stringValue: 'default' } };
    for (const span of spans.filter(({ name }) => name === 'POST /graphql')) {
      expect(span).toMatchObject({ attributes: expect.arrayContaining([shop]) });
    }
    const known = [clientSpanId, ...spans.map(({ spanId }) => spanId)];
    for (const { parentSpanId } of spans) expect(known).toContain(parentSpanId);
  });
});

it('keeps tokens, cart ids and addresses out of logs and spans', async () => {
  const token = await testToken();
  const address = '12 Secret Lane';
  const { createCart } = await gateway.data<{ createCart: { id: string } }>(
    'mutation { createCart { id } }',
    {},
    { token },
  );
  const cartId = createCart.id;
  await gateway.data(ADD, { cartId }, { token });
  await gateway.data(
    `mutation { checkout(input: { cartId: "${cartId}", userName: "Ann", address: "${address}" }) { id } }`,
    {},
    { token },
  );
  await gateway.query(ADD, { cartId }, { token: `${token}x` });
  await gateway.query(`{ cart(id: "${cartId}" "${address}") }`);
  for (const { url } of services) {
    await fetch(`${url}/graphql?query={cart(id:"${cartId}"){id}}`);
    await fetch(`${url}/carts/${cartId}/%ff`);
    await fetch(`${url}/carts/${cartId}`, { headers: { 'x-request-id': 'last' } });
  }

  await eventually(() => {
    for (const { process } of services) expect(process.output.stdout).toContain('"last"');
    const unrouted = readSpans().filter(({ name }) => ['GET unknown', 'GET /*'].includes(name));
    expect(new Set(unrouted.map(({ service }) => service)).size).toBe(3);
  });
  const logs = services.map(({ process: { output } }) => output.stdout + output.stderr).join();
  for (const secret of [token, cartId, address])
    expect(logs + exported.join()).not.toContain(secret);
});
