import { spawn } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { composeSupergraph } from '@pannier/cli/compose';
import { testEnvironment } from '@pannier/e2e';
import { readTypeDefs } from '@pannier/graphql-server';
import { eventually, freePort, stopProcess } from '@pannier/testing';
import { type DocumentNode, print } from 'graphql';
import { buildPeers, peerPath, type PeerProgram } from './build-peers.js';
import type { BenchDatabase } from './database.js';
import { HOST, type PeerSettings } from './peers/settings.js';
import type { Stack } from './stack.js';
import type { Teardown } from './teardown.js';

type Subgraphs = Pick<Stack, 'productUrl' | 'cartUrl'>;

/** Gives the default Apollo set-up, and Hive Gateway and the hand-written route over Pannier's subgraphs. */
export async function startPeers(
  database: BenchDatabase,
  pannier: Stack,
  teardown: Teardown,
): Promise<{ apollo: Stack; hive: Stack; limit: Stack }> {
  await buildPeers();
  const typeDefs = { product: await readApp('product'), cart: await readApp('cart') };
  const shared = {
    productUrl: pannier.productUrl,
    cartUrl: pannier.cartUrl,
    productRestPort: await freePort(),
    databaseUrl: database.url,
    jwtSecret: testEnvironment().PANNIER_JWT_SECRET ?? '',
  };

  async function start(program: PeerProgram, schema = ''): Promise<Peer> {
    const schemaFile = peerPath(`${program}.graphql`);
    await writeFile(schemaFile, schema);
    return spawnPeer(program, { ...shared, schemaFile, port: await freePort() }, teardown);
  }

  async function compose({ productUrl, cartUrl }: Subgraphs): Promise<string> {
    return composeSupergraph([
      { name: 'product', url: `${productUrl}/graphql`, typeDefs: typeDefs.product },
      { name: 'cart', url: `${cartUrl}/graphql`, typeDefs: typeDefs.cart },
    ]);
  }

  function overPannier(name: string, { url, pid }: Peer): Stack {
    return { ...pannier, name, url, processIds: { ...pannier.processIds, gateway: pid } };
  }

  const product = await start('default-apollo/product', print(typeDefs.product));
  const cart = await start('default-apollo/cart', print(typeDefs.cart));
  const subgraphs = { productUrl: product.url, cartUrl: cart.url };
  const gateway = await start('default-apollo/gateway', await compose(subgraphs));
  const processIds = { gateway: gateway.pid, product: product.pid, cart: cart.pid };

  return {
    apollo: { name: 'Default Apollo', url: gateway.url, ...subgraphs, processIds },
    hive: overPannier('Hive Gateway', await start('hive-gateway', await compose(pannier))),
    limit: {
      ...overPannier('Hand-written route', await start('hand-written')),
      servesOnlyCartQuery: true,
    },
  };
}

function readApp(name: string): Promise<DocumentNode> {
  return readTypeDefs(new URL(`../../../../apps/${name}/src/`, import.meta.url));
}

interface Peer {
  url: string;
  pid: number | undefined;
}

async function spawnPeer(
  program: PeerProgram,
  settings: PeerSettings,
  teardown: Teardown,
): Promise<Peer> {
  // It inherits no variable, so no key for Apollo's or Hive's reporting can reach it.
  const child = spawn(process.execPath, [peerPath(`${program}.js`), JSON.stringify(settings)], {
    env: { NODE_ENV: 'production', APOLLO_TELEMETRY_DISABLED: '1' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  teardown.add(() => stopProcess(child, 'SIGKILL'));

  const url = `http://${HOST}:${settings.port}`;
  await eventually(async () => (await fetch(url)).text(), { timeoutMs: 60_000 });
  return { url, pid: child.pid };
}
