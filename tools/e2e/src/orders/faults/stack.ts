import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '@pannier/cli';
import {
  createTestDatabase,
  freePort,
  type HttpProxy,
  startProxy,
  type TestDatabase,
} from '@pannier/testing';
import { type ServiceProcess, spawnService, testEnvironment } from '../../harness/index.js';

export interface Killable {
  kill(): Promise<void>;
  restart(): Promise<void>;
}

/** Four processes of the test's own, with a proxy in front of each subgraph. */
export interface Stack {
  readonly gateway: ServiceProcess;
  readonly database: TestDatabase;
  readonly cart: Killable & { proxy: HttpProxy };
  readonly product: Killable & { proxy: HttpProxy };
  readonly postgres: Killable;
}

type Defer = (cleanUp: () => Promise<void>) => void;

/** Short, so that expiry races with everything else. */
const UNPAID_ORDER_SECONDS = 4;

/** Whatever was started is stopped again, also when the start or `use` fails. */
export async function withStack<Result>(use: (stack: Stack) => Promise<Result>): Promise<Result> {
  const cleanUps: (() => Promise<void>)[] = [];
  try {
    return await use(await startStack((cleanUp) => cleanUps.unshift(cleanUp)));
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

async function startStack(defer: Defer): Promise<Stack> {
  const { url, ...postgres } = await startKillablePostgres(defer);
  const database = await createTestDatabase(url);
  const ports = { product: await freePort(), cart: await freePort(), gateway: await freePort() };
  const productProxy = await startProxy(`http://127.0.0.1:${ports.product}`);
  defer(() => productProxy.close());
  const cartProxy = await startProxy(`http://127.0.0.1:${ports.cart}`);
  defer(() => cartProxy.close());

  const env = testEnvironment({
    DATABASE_URL: database.url,
    PANNIER_DEMO: '0',
    PANNIER_PRODUCT_URL: productProxy.url,
    PANNIER_CART_URL: cartProxy.url,
    PANNIER_UNPAID_ORDER_SECONDS: String(UNPAID_ORDER_SECONDS),
  });
  async function start(name: keyof typeof ports): Promise<ServiceProcess & Killable> {
    const service = await spawnService(name, { ...env, PANNIER_PORT: String(ports[name]) });
    const kill = (): Promise<void> => service.stop('SIGKILL');
    defer(kill);
    return Object.assign(service, { kill });
  }

  return {
    database,
    postgres,
    product: Object.assign(await start('product'), { proxy: productProxy }),
    cart: Object.assign(await start('cart'), { proxy: cartProxy }),
    gateway: await start('gateway'),
  };
}

async function startKillablePostgres(defer: Defer): Promise<Killable & { url: string }> {
  const directory = await mkdtemp(join(tmpdir(), 'pannier-faults-'));
  defer(() => rm(directory, { recursive: true, force: true }));
  const options = { directory, port: await freePort() };
  let server = await startPostgres(options);
  defer(() => server.stop());

  return {
    url: server.url,
    kill() {
      process.kill(server.pid, 'SIGKILL');
      return server.exited;
    },
    async restart() {
      server = await startPostgres(options);
    },
  };
}
