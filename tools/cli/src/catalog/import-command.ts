import { importCatalog, type ImportReport } from '@pannier/product/import';
import { describeImport } from './describe-import.js';
import { startProgressBar } from './progress-bar.js';
import { type ShopFlag, withCatalog } from './with-catalog.js';

export interface ImportFlags extends ShopFlag {
  dryRun?: boolean;
  skipInvalid?: boolean;
  replace?: boolean;
  update?: boolean;
  ignoreCurrency?: boolean;
  map?: string[];
  decimal?: keyof typeof DECIMAL_MARKS;
  encoding?: string;
  sheet?: string;
  json?: boolean;
}

const DECIMAL_MARKS = { point: '.', comma: ',' } as const;

export async function runImport(file: string, flags: ImportFlags): Promise<void> {
  try {
    const report = await importWithProgress(file, flags);
    const isRefused = report.outcome === 'refused';
    if (isRefused) process.exitCode = 1;
    if (flags.json) printJson(report);
    else (isRefused ? process.stderr : process.stdout).write(describeImport(report));
  } catch (error) {
    if (!flags.json || !(error instanceof Error)) throw error;
    process.exitCode = 1;
    printJson({ outcome: 'failed', error: error.message });
  }
}

function importWithProgress(
  file: string,
  { decimal, ...flags }: ImportFlags,
): Promise<ImportReport> {
  return withCatalog(flags, async (catalog) => {
    const bar = startProgressBar(process.stderr);
    try {
      return await importCatalog(catalog, file, {
        ...flags,
        decimalMark: decimal && DECIMAL_MARKS[decimal],
        onProgress: bar.update,
      });
    } finally {
      bar.stop();
    }
  });
}

function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}
