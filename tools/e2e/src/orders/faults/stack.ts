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
import { spawnService, testEnvironment } from '../../harness/index.js';
import { startStripe, type StripeStandIn } from '../../payments/stripe/index.js';
import { LogWatch } from './log-watch.js';
import { type Receiver, startReceiver } from './receiver.js';

export interface Killable {
  kill(): Promise<void>;
  restart(): Promise<void>;
}

/** Four processes of the test's own, with a proxy in front of each subgraph, and the world outside. */
export interface Stack {
  readonly gateway: Killable & { url: string };
  readonly database: TestDatabase;
  readonly cart: Killable & { proxy: HttpProxy };
  readonly product: Killable & { proxy: HttpProxy };
  readonly postgres: Killable;
  readonly stripe: StripeStandIn;
  readonly receiver: Receiver;
  readonly logs: LogWatch;
}

type Defer = (cleanUp: () => Promise<void>) => void;

/** Short, so that expiry races with everything else. */
export const UNPAID_ORDER_SECONDS = 4;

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
  const stripe = await startStripe();
  defer(() => stripe.close());
  const receiver = await startReceiver();
  defer(() => receiver.close());

  const gatewayUrl = `http://127.0.0.1:${ports.gateway}`;
  stripe.webhookUrl = `${gatewayUrl}/webhooks/stripe`;
  const env = testEnvironment({
    ...stripe.env,
    DATABASE_URL: database.url,
    PANNIER_DEMO: '0',
    PANNIER_LOG_LEVEL: 'debug',
    PANNIER_PRODUCT_URL: productProxy.url,
    PANNIER_CART_URL: cartProxy.url,
    PANNIER_PUBLIC_URL: gatewayUrl,
    PANNIER_PRIVATE_WEBHOOKS: '1',
    PANNIER_UNPAID_ORDER_SECONDS: String(UNPAID_ORDER_SECONDS),
  });
  const logs = new LogWatch();
  logs.forbid(
    stripe.env.PANNIER_STRIPE_SECRET_KEY,
    stripe.env.PANNIER_STRIPE_WEBHOOK_SECRET,
    env.PANNIER_JWT_SECRET as string,
  );

  async function start(name: keyof typeof ports): Promise<Killable> {
    const service = await spawnService(name, { ...env, PANNIER_PORT: String(ports[name]) });
    const kill = (): Promise<void> => service.stop('SIGKILL');
    defer(kill);
    logs.follow(service.process);
    return { kill, restart: () => service.restart().then(() => logs.follow(service.process)) };
  }

  // All starts end before any failure is thrown, so that each process gets its clean-up.
  const starts = [start('product'), start('cart'), start('gateway')] as const;
  await Promise.allSettled(starts);
  const [product, cart, gateway] = await Promise.all(starts);
  return {
    database,
    postgres,
    stripe,
    receiver,
    logs,
    product: { ...product, proxy: productProxy },
    cart: { ...cart, proxy: cartProxy },
    gateway: { ...gateway, url: gatewayUrl },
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
