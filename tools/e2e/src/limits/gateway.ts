import { buildGateway, readGatewaySettings } from '@pannier/gateway';
import { onTestFinished } from 'vitest';
import { createClient, type Client, type Environment, type Shop } from '../harness/index.js';

/** Starts another gateway over a shop's subgraphs, with settings of its own, for one test. */
export async function startGateway(shop: Shop, env: Environment): Promise<Client> {
  const gateway = await buildGateway(readGatewaySettings({ ...shop.env, ...env }));
  onTestFinished(() => gateway.close());
  return createClient(await gateway.listen({ host: '127.0.0.1', port: 0 }));
}
