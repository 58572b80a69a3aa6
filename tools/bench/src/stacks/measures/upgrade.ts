import { fillCatalog, fixturePath, spawnService, testEnvironment } from '@pannier/e2e';
import { createTestDatabase } from '@pannier/testing';
import { timeCommand } from '../../import/time-command.js';
import { figure, printTable } from '../../table.js';

const ROWS = 100_000;

/** Times the first start of each subgraph on a large database of 0.1.0, and then a plain start. */
export async function timeUpgrade(serverUrl: string): Promise<void> {
  const database = await createTestDatabase(serverUrl);
  const env = testEnvironment({ DATABASE_URL: database.url });
  await timeCommand(['restore', fixturePath('0.1.0.sql')], env);
  await fillCatalog(database, ROWS);
  await database.query(`
    insert into cart.carts (id, order_id) select n, n from generate_series(2, ${ROWS}) n;
    insert into cart.orders (id, cart_id, status, user_name, address, lines)
    select n, n, 'CANCELLED', 'A shopper', '1 High Street', '[]' from generate_series(2, ${ROWS}) n`);

  async function timeStart(name: 'product' | 'cart'): Promise<string> {
    const start = performance.now();
    const service = await spawnService(name, env);
    const seconds = (performance.now() - start) / 1000;
    await service.stop();
    return figure(seconds, 1);
  }
  const rows = [];
  for (const name of ['product', 'cart'] as const) {
    rows.push({
      Service: name,
      'First start, s': await timeStart(name),
      'Next start, s': await timeStart(name),
    });
  }
  await database.drop();
  printTable(`An upgrade from 0.1.0 with ${figure(ROWS)} products, carts and orders`, rows);
}
