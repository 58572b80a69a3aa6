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

const COUNTS = 'totalCount facets { key value count }';
const SMALL = 'options: [{ key: "Size", value: "Small" }]';
const best = (search: string): string => `search: "${search}", sort: RELEVANCE`;

/** The arguments of each list, and what is asked for besides its page. */
const queries: Record<string, string[]> = {
  'Search, rare word': [`search: "${RARE_WORD}"`],
  'Search, common word': [`search: "${COMMON_WORD}"`],
  'Relevance, rare word': [best(RARE_WORD)],
  'Relevance, common plural': [best(`${COMMON_WORD}s`)],
  'Relevance, in every description': [best('batch')],
  'Relevance, misspelt': [best('limted')],
  'Relevance, SKU code': [best('p500-small')],
  'Filter, met by 98%': [`filter: { available: true, ${SMALL} }`],
  'Filter, met by 2%': ['filter: { available: false }'],
  'Filter, met by 0.5%': [`filter: { maxPrice: 6, ${SMALL} }`],
  'Facets, whole shop': ['sort: TITLE, naturalOrder: true', 'facets { key value count }'],
  'Facets and count, 100 matches': [best(RARE_WORD), COUNTS],
  'Facets and count, 8% match': [best(COMMON_WORD), COUNTS],
  'Facets and count, 98% match': ['filter: { available: true }', COUNTS],
};

/** A row for each command and query, with a column for each size. */
const tables = { Command: new Map<string, Row>(), Query: new Map<string, Row>() };
type Row = Record<string, string>;

const folder = await mkdtemp(join(tmpdir(), 'pannier-bench-'));
const postgres = await startPostgres({ directory: folder });
try {
  for (const size of sizes) {
    const database = await createTestDatabase(postgres.url);
    await measure(database, size);
    await database.drop();
  }
  printTable('Commands', [...tables.Command.values()]);
  printTable('Queries', [...tables.Query.values()]);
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

  function record(table: keyof typeof tables, name: string, cell: string): void {
    const row = { [table]: name, ...tables[table].get(name), [`${figure(size)} products`]: cell };
    tables[table].set(name, row);
  }
  async function command(name: string, args: string[]): Promise<void> {
    const { seconds, peakMegabytes } = await timeCommand(args, env);
    record('Command', name, `${figure(seconds, 1)} s, ${figure(peakMegabytes)} MB`);
  }

  await command('First import', ['import', file]);
  const deepPage = `sort: PRICE_ASC, after: "${await findCursor(env, size * 0.9)}"`;
  for (const [name, query] of Object.entries({ 'Page at 90%': [deepPage], ...queries })) {
    const { medianMilliseconds, rowsRead, tableScans } = await timeQuery(database, env, query);
    if (tableScans > 0) process.exitCode = 1;
    const scans = tableScans > 0 ? `, ${tableScans} table scans` : '';
    record('Query', name, `${figure(medianMilliseconds, 1)} ms, ${figure(rowsRead)} rows${scans}`);
  }
  await command('Import, nothing changed', ['import', file]);
  await command('Import, all prices changed', ['import', repriced]);
  await command('Update of all stock, by code', ['import', counted]);
  await command('Export', ['export', join(folder, 'export.csv')]);
}
