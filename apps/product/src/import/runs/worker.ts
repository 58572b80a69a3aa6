/** The process that does one run of an uploaded file. `runner.ts` starts it. */
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { ImportError, outlineFile, type ReadOptions } from '@pannier/catalog-files';
import { getCurrency } from '@pannier/money';
import type { PricedCatalog } from '../../catalog/open-catalog.js';
import { withOwnConnection } from '../../catalog/own-connection.js';
import type { Catalog } from '../../catalog/tables.js';
import { importCatalog } from '../import-catalog.js';
import { shareOfImport } from '../progress.js';
import { describeFailure, describeReport, type Result } from './result.js';
import type { News, Task } from './runner.js';
import { endRun, type Run, type RunOptions, type Status } from './store.js';
import { readUpload, removeFile } from './uploads.js';

const STEPS = { reading: 'READING', checking: 'CHECKING', writing: 'WRITING' } as const;
const STATUSES = { checked: 'CHECKED', refused: 'REFUSED', imported: 'IMPORTED' } as const;
const DECIMAL_MARKS = { POINT: '.', COMMA: ',' } as const;

const [task] = (await once(process, 'message')) as [Task];
// Without its service nobody vouches for the run. Leaving rolls its transaction back.
process.on('disconnect', leave);
if (!process.connected) leave();
await work(task).catch((error: unknown) => tell({ error: inspect(error) }));
leave();

function leave(): never {
  rmSync(task.folder, { recursive: true, force: true });
  process.exit();
}

function tell(news: News): Promise<unknown> {
  return new Promise((resolve) => process.send?.(news, resolve));
}

function work({ run, databaseUrl, folder }: Task): Promise<void> {
  return withOwnConnection(databaseUrl, async (database) => {
    const catalog = { database, shopId: run.shopId, currency: getCurrency(run.currency) };
    const path = join(folder, 'file');
    await writeFile(path, readUpload(catalog, run.id));
    await importFile(catalog, path, run);
  });
}

async function importFile(catalog: PricedCatalog, path: string, run: Run): Promise<void> {
  const options = toReadOptions(run.options);
  const outline = await outlineFile(path, catalog.currency, options);
  let told: number | undefined;
  try {
    await importCatalog(catalog, path, {
      ...options,
      dryRun: run.dryRun,
      skipInvalid: run.options.skipInvalid,
      replace: run.options.replace,
      onProgress(step, share) {
        const progress = Math.round(shareOfImport(step, share, run.dryRun) * 100) / 100;
        if (progress !== told) void tell({ step: STEPS[step], progress });
        told = progress;
      },
      // The catalog and the status change together, so no crash can make one belie the other.
      async beforeCommit(transaction, report) {
        if (report.outcome === 'imported') await removeFile(transaction, run.id);
        await end(transaction, run, STATUSES[report.outcome], describeReport(report, outline));
      },
    });
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    await end(catalog, run, 'FAILED', describeFailure(error, outline));
  }
}

/** If the run was overtaken or given up meanwhile, nothing of it is committed. */
async function end(catalog: Catalog, run: Run, status: Status, result: Result): Promise<void> {
  await tell('ending');
  if (!(await endRun(catalog, run, status, result))) leave();
}

function toReadOptions(options: RunOptions): ReadOptions {
  const { map, update, ignoreCurrency, decimal, encoding, sheet } = options;
  return {
    audience: 'form',
    map: map.map(({ column, field }) => `${column}=${field}`),
    update,
    ignoreCurrency,
    decimalMark: decimal ? DECIMAL_MARKS[decimal] : undefined,
    encoding: encoding ?? undefined,
    sheet: sheet ?? undefined,
  };
}
