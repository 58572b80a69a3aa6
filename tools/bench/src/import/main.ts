import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '@pannier/cli';
import { testEnvironment } from '@pannier/e2e';
import { createTestDatabase, type TestDatabase } from '@pannier/testing';
import { figure, printTable } from '../table.js';
import { COMMON_WORD, RARE_WORD, writeShopFile, writeStockFile } from './shop-file.js';
import { timeCommand } from './time-command.js';
import { findCursor, timeQuery } from './time-query.js';

/** Numbers of products, which the command line can replace. */
const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000];

const folder = await mkdtemp(join(tmpdir(), 'pannier-bench-'));
const postgres = await startPostgres({ directory: folder });
try {
  for (const size of sizes) {
    const database = await createTestDatabase(postgres.url);
    await measure(database, size);
    await database.drop();
  }
} finally {
  await postgres.stop();
  await rm(folder, { recursive: true, force: true });
}

async function measure(database: TestDatabase, size: number): Promise<void> {
  const env = testEnvironment({
    DATABASE_URL: database.url,
    PANNIER_DEMO: '0',
    PANNIER_VALUE_CACHE: '0',
  });
  const [file, repriced] = [join(folder, 'shop.csv'), join(folder, 'repriced.csv')];
  const counted = join(folder, 'stock.csv');
  await writeStockFile(counted, size);
  await writeShopFile(file, size);
  await writeShopFile(repriced, size, 1);

  const commands: Record<string, string>[] = [];
  const command = async (name: string, args: string[]): Promise<void> => {
    const { seconds, peakMegabytes } = await timeCommand(args, env);
    commands.push({ Command: name, Seconds: figure(seconds, 1), 'Peak MB': figure(peakMegabytes) });
  };
  const queries: Record<string, string>[] = [];
  const query = async (name: string, pageArguments: string): Promise<void> => {
    const cost = await timeQuery(database, env, pageArguments);
    if (cost.tableScans > 0) process.exitCode = 1;
    queries.push({
      Query: name,
      'Median ms': figure(cost.medianMilliseconds, 1),
      'Rows read': figure(cost.rowsRead),
      'Table scans': figure(cost.tableScans),
      Indexes: cost.indexes.join(', '),
    });
  };

  await command('First import', ['import', file]);
  await query('Search, rare word', `search: "${RARE_WORD}"`);
  await query('Search, common word', `search: "${COMMON_WORD}"`);
  await query('Page at 90%', `sort: PRICE_ASC, after: "${await findCursor(env, size * 0.9)}"`);
  await command('Import, nothing changed', ['import', file]);
  await command('Import, all prices changed', ['import', repriced]);
  await command('Update of all stock, by code', ['import', counted]);
  await command('Export', ['export', join(folder, 'export.csv')]);

  printTable(`${figure(size)} products with ${figure(size * 3)} SKUs`, commands);
  printTable(`Queries of ${figure(size)} products`, queries);
}
