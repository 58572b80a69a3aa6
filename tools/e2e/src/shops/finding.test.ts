import { composeServices } from '@apollo/composition';
import { createTestDatabase, eventually } from '@pannier/testing';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { times } from '../carts/testing/index.js';
import { startStatementLog } from '../catalog/statement-log.js';
import { startGatewayOver } from '../federation/fixtures/gateway-over.js';
import { startScripted } from '../federation/fixtures/scripted-subgraph.js';
import { writeSupergraph } from '../federation/fixtures/supergraph-file.js';
import { openTenant, operatorToken, startShop, tenantOf } from '../harness/index.js';
import { getAt, shopAt } from './fixtures/get-at.js';

const database = await createTestDatabase();
const log = await startStatementLog(database);
const env = {
  DATABASE_URL: log.url,
  PANNIER_SHOP_DOMAIN: 'Shops.Example',
  PANNIER_TRUSTED_PROXIES: '127.0.0.1',
  PANNIER_FORWARD_HEADERS: 'x-pannier-shop',
};
const shop = await startShop({ database, env });
afterAll(async () => {
  await shop.close();
  await log.close();
  await database.drop();
});
const toys = await openTenant(shop, 'toys', {
  domains: ['Toys.Example.', 'bücher.example', 'www.shops.example'],
});
const asOperator = { token: await operatorToken() };
const lookups = () => shop.product.proxy.requests.filter(({ url }) => url === '/shops/lookup');

describe('the shop of a request', () => {
  it.each([
    ['toys.example', 'toys'],
    ['TOYS.example.:8080', 'toys'],
    ['xn--bcher-kva.example', 'toys'],
    ['toys.localhost:4000', 'toys'],
    ['toys.shops.example', 'toys'],
    ['www.shops.example', 'toys'],
    ['default.localhost', 'default'],
    ['nobody.localhost', 404],
    ['no_body.shops.example', 404],
    ['shops.example', 'default'],
    ['toys.elsewhere.example', 'default'],
    ['toys', 'default'],
    ['localhost:4000', 'default'],
    ['[::1]:4000', 'default'],
  ])('at %s is %s', async (host, expected) => {
    expect(await shopAt(shop, host)).toBe(expected);
  });

  it('is what the header says, whatever the host', async () => {
    const named = (handle) => shopAt(shop, 'toys.example', { 'x-pannier-shop': handle });
    expect(await Promise.all(['default', 'toys.example', 'Toys', '', 'a/b'].map(named))).toEqual([
      'default',
      404,
      404,
      404,
      404,
    ]);
    for (const service of [shop, shop.product, shop.cart]) {
      expect(await (await tenantOf(service, 'nobody')).query('{ __typename }')).toEqual({
        errors: [
          {
            message: 'There is no shop with the handle "nobody".',
            extensions: { code: 'NOT_FOUND' },
          },
        ],
      });
    }
  });

  it("follows a trusted proxy's host", async () => {
    expect(await shopAt(shop, 'gateway', { 'x-forwarded-host': 'toys.example' })).toBe('toys');
  });

  it('is new at once on the gateway that changed it, and soon on a replica', async () => {
    const replica = await startShop({ database });
    onTestFinished(replica.close);
    const hosts = ['games.localhost', 'games.example'];
    const found = (gateway) => Promise.all(hosts.map((host) => shopAt(gateway, host)));
    for (const gateway of [shop, replica]) expect(await found(gateway)).toEqual([404, 'default']);

    const games = await openTenant(shop, 'games', { domains: ['games.example'] });
    expect(await found(shop)).toEqual(['games', 'games']);
    await eventually(async () => expect(await found(replica)).toEqual(['games', 'games']));

    await games.data('mutation { updateShop(input: { domains: null }) { id } }', {}, asOperator);
    await openTenant(shop, 'heir', { domains: ['games.example'] });
    expect(await found(shop)).toEqual(['games', 'heir']);
    await eventually(async () => expect(await found(replica)).toEqual(['games', 'heir']));
  });

  it('is found after a change that the product service did not hear', async () => {
    await database.query(`
      insert into product.shops (shop_id, name, currency) values ('quiet', 'Quiet', 'EUR');
      select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and application_name = 'pannier listener'`);
    await eventually(async () => expect(await shopAt(shop, 'quiet.localhost')).toBe('quiet'));
  });

  it('stays known while the product service is down, and is never guessed', async () => {
    const { createCart } = await toys.data('mutation { createCart { id } }');
    await shopAt(shop, 'toys.example');
    shop.product.proxy.onRequest = () => 'drop-request';
    onTestFinished(() => void (shop.product.proxy.onRequest = undefined));
    await new Promise((resolve) => setTimeout(resolve, 600));

    const path = `/graphql?query={cart(id:"${createCart.id}"){subTotal}}`;
    expect((await getAt(shop, 'toys.example', path)).text).toBe('{"data":{"cart":{"subTotal":0}}}');
    expect((await getAt(shop, 'unseen.example', path)).text).toContain('SUBGRAPH_UNAVAILABLE');
  });
});

it('asks nobody about the default shop at an address', async () => {
  shop.product.proxy.requests.length = 0;
  await shop.data('{ cart(id: 1) { items { problem } } }');
  expect(lookups()).toEqual([]);
});

it('serves the default shop over a product service of 0.1.0, but forgets no shop for one', async () => {
  const body = JSON.stringify({ data: { shop: { handle: 'default' } } });
  const released = await startScripted('old', 'type Query { a: Int }', (sent) =>
    sent.body.includes('query') ? { body } : { status: 404, body: '' },
  );
  expect(
    await shopAt(await startGatewayOver([], { PANNIER_PRODUCT_URL: released.url }), 'toys.example'),
  ).toBe('default');

  await shopAt(shop, 'toys.example');
  const { proxy } = shop.product;
  const { target } = proxy;
  onTestFinished(() => void (proxy.target = target));
  proxy.target = new URL(released.url).origin;
  await toys.data('mutation { createCart { id } }', {}, asOperator);
  await shopAt(shop, 'toys.example');
  expect(released.received.at(-1).headers['x-pannier-shop']).toBe('toys');
});

it('answers a flood of unknown names without the database, and remembers a miss', async () => {
  const statements = await log.during(async () => {
    for (let number = 0; number < 50; number++) {
      expect(await shopAt(shop, `nobody-${number}.localhost`)).toBe(404);
      expect(await shopAt(shop, `nobody-${number}.example`)).toBe('default');
    }
    shop.product.proxy.requests.length = 0;
    const statuses = await Promise.all(
      times(100, () => shopAt(shop, 'x', { 'x-pannier-shop': 'nobody' })),
    );
    expect(new Set(statuses)).toEqual(new Set([404]));
  });
  expect(statements.filter((text) => /\bshops?\b|shop_domains/.test(text))).toEqual([]);
  expect(lookups().length).toBeLessThan(10);
});

describe('a subgraph of your own', () => {
  const startOwn = () =>
    startScripted('own', 'type Query { named: String }', ({ headers }) => ({
      body: { data: { named: headers['x-pannier-shop'] } },
    }));
  const askAt = (gateway, hosts: string[]) =>
    Promise.all(
      hosts.map(
        async (host) =>
          JSON.parse((await getAt(gateway, host, '/graphql?query={named}')).text).data?.named,
      ),
    );

  it('is told the shop, and not called for an unknown one', async () => {
    const own = await startOwn();
    const gateway = await startGatewayOver([own], { PANNIER_PRODUCT_URL: shop.product.url });
    const named = await askAt(gateway, ['toys.example', 'localhost', 'nobody.localhost']);
    expect([named, own.received.length]).toEqual([['toys', 'default', undefined], 2]);
  });

  it('judges the handle by itself where there is no product service to ask', async () => {
    const own = await startOwn();
    const file = await writeSupergraph(composeServices([own]).supergraphSdl);
    onTestFinished(file.remove);
    const gateway = await startGatewayOver([], { PANNIER_SUPERGRAPH: file.path });
    const named = await askAt(gateway, ['anyone.localhost', 'toys.example']);
    expect([named, own.received.length]).toEqual([['anyone', 'default'], 2]);
  });
});
