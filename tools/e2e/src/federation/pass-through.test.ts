import { readGatewaySettings } from '@pannier/gateway';
import { createClient } from 'graphql-ws';
import { expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { createGate } from '../faults/fixtures/gate.js';
import { testEnvironment } from '../harness/index.js';
import { startGatewayOver } from './fixtures/gateway-over.js';
import { federated, startScripted } from './fixtures/scripted-subgraph.js';
import { startSubgraphServer } from './fixtures/subgraph-server.js';

const post = ({ url }, query, headers = {}) =>
  fetch(`${url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query }),
  });

const startHello = () =>
  startScripted('hello', 'type Query { hello: Int }', () => ({
    headers: {
      'set-cookie': ['a=1; Path=/', 'b=2'],
      vary: 'x-region',
      'x-served-by': 'hello',
      'x-inner': 'secret',
    },
    body: { data: { hello: 1 }, extensions: { cost: 3, inner: 'secret' } },
  }));

it('passes nothing by default', async () => {
  const hello = await startHello();
  const response = await post(await startGatewayOver([hello]), '{ hello }', { cookie: 'c=3' });
  expect(hello.received[0].headers.cookie).toBeUndefined();
  expect(response.headers.getSetCookie()).toEqual([]);
  expect(await response.json()).toEqual({ data: { hello: 1 } });
});

it('passes what the settings list, and no more', async () => {
  const hello = await startHello();
  const gateway = await startGatewayOver([hello], {
    PANNIER_FORWARD_HEADERS: 'X-Region, cookie',
    PANNIER_RETURN_HEADERS: 'Set-Cookie,x-served-by',
    PANNIER_RETURN_EXTENSIONS: 'cost',
  });
  const sent = { 'x-region': 'eu', cookie: 'c=3' };
  const response = await post(gateway, '{ hello }', { ...sent, 'x-other': '1' });

  expect(hello.received[0].headers).toMatchObject(sent);
  expect(hello.received[0].headers['x-other']).toBeUndefined();
  expect(response.headers.getSetCookie()).toEqual(['a=1; Path=/', 'b=2']);
  expect(response.headers.get('x-served-by')).toBe('hello');
  expect(response.headers.get('x-inner')).toBeNull();
  expect(await response.json()).toEqual({ data: { hello: 1 }, extensions: { cost: 3 } });
});

it("adds a subgraph's Vary to the gateway's own", async () => {
  const hello = await startHello();
  const origin = 'https://shop.example';
  const env = { PANNIER_RETURN_HEADERS: 'vary', PANNIER_CORS_ORIGINS: origin };
  const response = await post(await startGatewayOver([hello], env), '{ hello }', { origin });
  expect(response.headers.get('vary')).toBe('Origin, x-region');
});

it('gives each client its own cookies, from every subgraph, when their requests meet', async () => {
  const gate = createGate();
  const entity = 'type Visit @key(fields: "id") { id: ID!';
  const door = await startScripted('door', `${entity} } type Query { visit: Visit }`, async () => {
    if (door.received.length === 3) gate.open();
    await gate.wait();
    const visit = { __typename: 'Visit', id: '1' };
    return { headers: { 'set-cookie': 'door=1' }, body: { data: { visit } } };
  });
  let sessions = 0;
  const desk = await startScripted('desk', `${entity} session: Int }`, () => ({
    headers: { 'set-cookie': `session=${++sessions}` },
    body: { data: { _entities: [{ session: sessions }] } },
  }));
  const gateway = await startGatewayOver([door, desk], { PANNIER_RETURN_HEADERS: 'set-cookie' });

  const responses = await Promise.all([1, 2, 3].map(() => post(gateway, '{ visit { session } }')));
  for (const response of responses) {
    const { session } = (await response.json()).data.visit;
    expect(response.headers.getSetCookie()).toEqual(['door=1', `session=${session}`]);
  }
  expect(sessions).toBe(3);
});

it("gives a subscription its upgrade's headers, on a socket that no other region shares", async () => {
  const regions = await startSubgraphServer({
    name: 'regions',
    typeDefs: federated('type Query { hello: Int } type Subscription { region: String }'),
    resolvers: {
      Subscription: {
        region: {
          async *subscribe(_root, _arguments, { headers }) {
            yield { region: headers['x-region'] };
            await createGate().wait();
          },
        },
      },
    },
  });
  onTestFinished(() => regions.close());
  const { url } = await startGatewayOver([regions], { PANNIER_FORWARD_HEADERS: 'x-region' });

  async function regionFor(headers) {
    const client = createClient({
      url: `${url.replace('http', 'ws')}/graphql`,
      connectionParams: { 'x-region': 'forged' },
      webSocketImpl: class extends WebSocket {
        constructor(address, protocol) {
          super(address, protocol, { headers });
        }
      },
    });
    onTestFinished(() => client.dispose());
    return (await client.iterate({ query: 'subscription { region }' }).next()).value.data.region;
  }
  expect(await regionFor({ 'x-region': 'eu' })).toBe('eu');
  expect(await regionFor({ 'x-region': 'us' })).toBe('us');
  expect(await regionFor({})).toBeNull();
});

it.each([
  ['PANNIER_FORWARD_HEADERS', 'Host', 'The header "host" belongs to one connection or body.'],
  ['PANNIER_RETURN_HEADERS', 'content-length', 'The header "content-length" belongs to'],
  ['PANNIER_FORWARD_HEADERS', 'x-*', 'It should be a list of header names'],
])('refuses %s=%s', (name, value, reason) => {
  expect(() => readGatewaySettings(testEnvironment({ [name]: value }))).toThrow(reason);
});
