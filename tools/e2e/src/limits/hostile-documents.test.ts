import { afterAll, beforeAll, expect, it } from 'vitest';
import { spawnService, startShop, type ServiceProcess, type Shop } from '../harness/index.js';
import { hostileDocuments } from './hostile-documents.js';

/** Far above the second that an idle machine needs, and far below what any of these could take. */
const PATIENCE_MS = 10_000;

let shop: Shop;
let gateway: ServiceProcess;
beforeAll(async () => {
  shop = await startShop();
  gateway = await spawnService('gateway', {
    ...shop.env,
    NODE_OPTIONS: '--max-old-space-size=512',
  });
});
afterAll(async () => {
  await gateway.stop('SIGKILL');
  await shop.close();
});

it.each(Object.entries(hostileDocuments))('answers or refuses %s', async (_name, query) => {
  const response = await fetch(`${gateway.url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: 'multipart/mixed, application/json' },
    body: JSON.stringify({ query, operationName: query.includes('Chosen') ? 'Chosen' : null }),
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  expect(response.status).toBe(200);
  expect(await response.text()).not.toMatch(/INTERNAL_SERVER_ERROR|SUBGRAPH_UNAVAILABLE/);
});
