import { Socket } from 'node:net';
import { composeSupergraph } from '@pannier/cli/compose';
import { buildGateway, readGatewaySettings } from '@pannier/gateway';
import { eventually } from '@pannier/testing';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createClient, testEnvironment } from '../harness/index.js';
import { readParts } from '../live/fixtures/parts.js';
import { subscribeOver } from '../live/fixtures/subscriber.js';
import { members } from './fixtures/members.js';
import { reviews } from './fixtures/reviews.js';
import { startSubgraphServer } from './fixtures/subgraph-server.js';
import { writeSupergraph } from './fixtures/supergraph-file.js';

/** Records each connection that this process tries, and stops those not allowed before they start. */
function interceptConnections(allowed: ReadonlySet<string>): Set<string> {
  const tried = new Set<string>();
  const { connect } = Socket.prototype;
  const spy = vi.spyOn(Socket.prototype, 'connect').mockImplementation(function (
    this: Socket,
    ...parameters: unknown[]
  ) {
    const [{ host, port }] = parameters.flat() as [{ host?: string; port?: number }];
    tried.add(`${host}:${port}`);
    if (allowed.has(`${host}:${port}`)) return Reflect.apply(connect, this, parameters);
    process.nextTick(() => this.destroy(new Error('The test allows no such connection.')));
    return this;
  });
  onTestFinished(() => spy.mockRestore());
  return tried;
}

it('contacts nobody but its subgraphs, from its start to its end', async () => {
  const subgraphs = [await startSubgraphServer(reviews), await startSubgraphServer(members)];
  const file = await writeSupergraph(await composeSupergraph(subgraphs));
  onTestFinished(async () => {
    for (const subgraph of subgraphs) await subgraph.close();
    await file.remove();
  });

  // The proxies in front of the subgraphs, and the test's own client, connect from here too.
  const urls = subgraphs.flatMap(({ proxy }) => [proxy.url, proxy.target]);
  const allowed = new Set(urls.map((url) => new URL(url).host));
  const tried = interceptConnections(allowed);

  // Apollo's telemetry is off with either value. The gateway must not count on finding one.
  process.env.APOLLO_TELEMETRY_DISABLED = 'true';
  const settings = readGatewaySettings(testEnvironment({ PANNIER_SUPERGRAPH: file.path }));
  const gateway = await buildGateway(settings);
  expect(process.env.APOLLO_TELEMETRY_DISABLED).toBe('1');
  expect([...tried]).toEqual([]);

  const client = createClient(await gateway.listen({ host: '127.0.0.1', port: 0 }));
  allowed.add(new URL(client.url).host);
  await readParts(client.url, { query: '{ posts { id ... @defer { likes } } }' });
  const subscriber = subscribeOver(
    'WebSocket',
    client.url,
    'subscription { reviewAdded { likes } }',
  );
  await eventually(async () => {
    await client.data('mutation { addReview(stars: 1) { review { id } } }');
    expect(subscriber.events).not.toEqual([]);
  });
  subscriber.stop();
  await gateway.reloadSupergraph();
  await gateway.close();

  expect(tried).toEqual(allowed);
});
