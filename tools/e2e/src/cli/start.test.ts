import { readdir, readFile, stat } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createTestDatabase, eventually, freePort, listenOnLoopback } from '@pannier/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import {
  type Client,
  createClient,
  createScratchFolder,
  DEMO_PRODUCT_IDS,
  type Environment,
  type PannierProcess,
  runPannier,
  type ScratchFolder,
  spawnPannier,
} from '../harness/index.js';
import {
  listDatabase,
  listFamily,
  listSurvivors,
  type RunningProcess,
  signalAll,
} from './process-tree.js';

const CART = '{ cart(id: 1) { items { product { title } } subTotal } }';
const isLinux = process.platform === 'linux';

let folder: ScratchFolder;
let port: number;
let shop: PannierProcess;
let client: Client;

beforeAll(async () => {
  folder = await createScratchFolder(0o700);
  port = await freePort(3);
  client = createClient(`http://127.0.0.1:${port}`);
});

afterAll(async () => {
  await shop?.stop();
  await folder.remove();
});

async function start(env?: Environment): Promise<void> {
  shop = spawnPannier(['start'], { cwd: folder.path, env: { PANNIER_PORT: `${port}`, ...env } });
  await eventually(() => expect(shop.output.stdout + shop.output.stderr).not.toBe(''), {
    timeoutMs: 90_000,
  });
  expect(shop.output.stderr).toBe('');
}

function findMembers(command = /./): RunningProcess[] {
  return [...listFamily(shop.child.pid), ...listDatabase(folder.path)].filter((member) =>
    command.test(member.command),
  );
}

function addToCart(): Promise<unknown> {
  return client.data(
    `mutation { addProductToCart(cartId: 1, productId: "${DEMO_PRODUCT_IDS[0]}") { id } }`,
  );
}

describe.runIf(isLinux)('pannier start, in a private folder', { timeout: 120_000 }, () => {
  // PostgreSQL is given the locale, and must start even when the machine lacks that one.
  beforeAll(() => start({ LANG: 'xx_XX.UTF-8', LC_ALL: 'xx_XX.UTF-8' }));

  it('prints the storefront first, and serves the demo shop by then', async () => {
    expect(/http:\S+/.exec(shop.output.stdout)?.[0]).toBe(`http://127.0.0.1:${port}/`);
    expect(await client.data(CART)).toMatchObject({ cart: { subTotal: 79.96 } });
  });

  it('names the admin pages, but prints no token where a log may keep it', () => {
    expect(shop.output.stdout).toContain(`:${port}/admin/ ("npx pannier admin" prints a link`);
    expect(shop.output.stdout).not.toContain('eyJ');
  });

  it('puts product on the next port and cart on the one after', async () => {
    await createClient(`http://127.0.0.1:${port + 1}`).data('{ shop { name } }');
    await createClient(`http://127.0.0.1:${port + 2}`).data('{ cart(id: 1) { id } }');
  });

  it('keeps its secrets for their owner, and loosens no folder', async () => {
    for (const file of ['jwt-secret', 'database/password', 'database/keeper.json']) {
      expect((await stat(join(folder.path, '.pannier', file))).mode & 0o077).toBe(0);
    }
    expect((await stat(folder.path)).mode & 0o777).toBe(0o700);
  });

  it('accepts the token that `pannier token` prints in the same folder', async () => {
    const { stdout } = await runPannier(['token', '--admin'], { cwd: folder.path });
    await client.data('{ orders { nodes { id } } }', {}, { token: stdout.trim() });
  });

  it('shares its database with another command', async () => {
    const { code, stdout } = await runPannier(['backup'], { cwd: folder.path });
    expect(code).toBe(0);
    expect(stdout).toContain(DEMO_PRODUCT_IDS[0]);
    await client.data(CART);
  });

  it('brings back a service that dies', async () => {
    signalAll(findMembers(/serve cart$/), 'SIGKILL');
    await eventually(() => expect(shop.output.stderr).toMatch(/cart service ended \(SIGKILL\)/));
    await eventually(() => client.data(CART));
  });

  it('brings back a database that dies, and keeps the log of its last run', async () => {
    signalAll(
      findMembers(/postgres/).filter(({ command }) => !/supervisor/.test(command)),
      'SIGKILL',
    );
    await eventually(() => client.data(CART));
    const log = await readFile(join(folder.path, '.pannier/database/postgres.log'), 'utf8');
    expect(log).toMatch(/ready to accept connections[^]*not properly shut down/);
  });

  it('starts again after kill -9 of everything, with its data', async () => {
    await eventually(addToCart);
    signalAll(findMembers(), 'SIGKILL');
    await shop.exited;

    await start();
    expect(await client.data(CART)).toMatchObject({ cart: { subTotal: 106.95 } });
  });

  it('leaves no process behind on Ctrl-C', async () => {
    const family = findMembers();
    signalAll(findMembers(/main\.js (start|serve)/), 'SIGINT');

    expect(await shop.exited).toBe(0);
    expect(shop.output.stderr).toBe('');
    await eventually(() => expect(listSurvivors(family)).toEqual([]));
  });
});

describe.runIf(isLinux)('pannier start, on an outside database', { timeout: 120_000 }, () => {
  it('begins empty, and leaves no service behind even when it is killed', async () => {
    const database = await createTestDatabase();
    onTestFinished(() => database.drop());
    await start({ DATABASE_URL: database.url });
    expect(await client.data('{ products { totalCount } }')).toEqual({
      products: { totalCount: 0 },
    });
    expect(shop.output.stdout).not.toContain('@');

    const family = listFamily(shop.child.pid);
    expect(family).toHaveLength(4);
    await shop.stop('SIGKILL');
    await eventually(() => expect(listSurvivors(family)).toEqual([]));
  });
});

describe('pannier start says in one line what stops it', () => {
  async function expectRefusal(env: Environment, line: RegExp): Promise<string[]> {
    const empty = await createScratchFolder();
    onTestFinished(() => empty.remove());
    const { code, stdout, stderr } = await runPannier(['start'], {
      cwd: empty.path,
      env: { PANNIER_PORT: `${await freePort(3)}`, ...env },
    });
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr.trimEnd().split('\n')).toEqual([expect.stringMatching(line)]);
    return readdir(empty.path);
  }

  it('a port in use', async () => {
    const first = await freePort(3);
    const occupant = createServer();
    await listenOnLoopback(occupant, first + 2);
    onTestFinished(() => void occupant.close());
    await expectRefusal({ PANNIER_PORT: `${first}` }, new RegExp(`^Port ${first + 2} .* in use`));
  });

  it('a database that cannot be reached', async () => {
    const DATABASE_URL = `postgres://shop:hunter2@127.0.0.1:${await freePort()}/shop`;
    await expectRefusal({ DATABASE_URL }, /^Cannot reach the database at 127(?!.*hunter2)/);
  });

  it('a bad setting, before it stores anything', async () => {
    const stored = await expectRefusal({ PANNIER_RATE_LIMIT: 'fast' }, /^PANNIER_RATE_LIMIT .*/);
    expect(stored).toEqual([]);
  });
});
