import {
  advise,
  type CatalogFile,
  ImportError,
  openCatalogFile,
  type ReadOptions,
} from '@pannier/catalog-files';
import { lockCatalog, recordChange } from '../catalog/changes.js';
import type { PricedCatalog } from '../catalog/open-catalog.js';
import { inTransaction } from '../catalog/in-transaction.js';
import type { Catalog } from '../catalog/tables.js';
import { refreshSearch } from '../search/refresh.js';
import { holdOrderedUnits } from './hold-ordered-units.js';
import { planChanges, type Plan, type PlanHooks } from './plan-changes.js';
import { planUpdates } from './plan-updates.js';
import type { ImportStep } from './progress.js';
import { findLackingProducts, hideProducts } from './replace.js';
import type { ImportCounts, ImportReport } from './report.js';
import {
  applyProducts,
  applySkuChanges,
  createStaging,
  findRelabelledProducts,
  refreshStatistics,
  stage,
} from './staging.js';
import { ListIsUpdate } from './stray-skus.js';

export interface ImportOptions extends ReadOptions {
  /** Reports what would happen, and writes nothing. */
  readonly dryRun?: boolean | undefined;
  /** Imports the good rows of a file that has bad ones. */
  readonly skipInvalid?: boolean | undefined;
  /** Hides the shop's products that the file lacks. */
  readonly replace?: boolean | undefined;
  /** `share` runs from 0 to 1 in each step. */
  readonly onProgress?: ((step: ImportStep, share: number) => void) | undefined;
  /** What it writes is committed with the import, and if it rejects, nothing is. */
  readonly beforeCommit?: (transaction: Catalog, report: ImportReport) => Promise<void>;
}

/**
 * Imports a file in one transaction. Bad rows are answered with a report that lists them, and a
 * file of which no row can be read with an `ImportError`.
 */
export async function importCatalog(
  catalog: PricedCatalog,
  path: string,
  options: ImportOptions = {},
): Promise<ImportReport> {
  const file = await openCatalogFile(path, catalog.currency, options, (share) =>
    options.onProgress?.('reading', share),
  );
  try {
    const report = await inTransaction(catalog, async (transaction) => {
      const report = await importFile(transaction, file, options);
      await options.beforeCommit?.(transaction, report);
      return report;
    });
    if (report.outcome === 'imported') await refreshStatistics(catalog);
    return report;
  } catch (error) {
    if (!(error instanceof ListIsUpdate)) throw error;
    return await importCatalog(catalog, path, { ...options, update: true });
  } finally {
    file.close();
  }
}

async function importFile(
  catalog: Catalog,
  file: CatalogFile,
  { dryRun, skipInvalid, replace, onProgress }: ImportOptions,
): Promise<ImportReport> {
  if (replace && file.kind === 'update') {
    throw new ImportError(
      advise('The file is an update by code, which hides nothing.', {
        command: 'Leave out --replace.',
        form: 'Do not choose to replace the catalog.',
      }),
    );
  }
  const isRefused = (): boolean => file.findings.invalidRows > 0 && !skipInvalid;
  if (!dryRun) {
    await lockCatalog(catalog);
    await createStaging(catalog);
  }
  const hooks: PlanHooks = {
    onMerges: (merges) => (dryRun || isRefused() ? Promise.resolve() : stage(catalog, merges)),
    onProgress: (share) => onProgress?.('checking', share),
  };
  const plan = await (file.kind === 'update'
    ? planUpdates(catalog, file, hooks)
    : planChanges(catalog, file, hooks, { replace }));
  const isEmpty = plan.counts.products === 0;
  if (isEmpty && file.findings.invalidRows === 0) throw noProducts(file);

  const lackingIds = replace ? await findLackingProducts(catalog, plan.foundIds) : [];
  const counts = { ...plan.counts, hidden: lackingIds.length };
  if (isEmpty || isRefused()) return toReport('refused', file, counts);
  if (dryRun) return toReport('checked', file, counts);

  await write(catalog, plan, lackingIds, (share) => onProgress?.('writing', share));
  return toReport('imported', file, counts);
}

async function write(
  catalog: Catalog,
  { newCategories }: Plan,
  lackingIds: readonly string[],
  onProgress: (share: number) => void,
): Promise<void> {
  onProgress(0);
  await hideProducts(catalog, lackingIds);
  await applyProducts(catalog, newCategories);
  onProgress(0.6);
  // This locks no SKU and is heard only on commit, so it can come before the SKUs are locked.
  await recordChange(catalog, 'everything');
  onProgress(0.9);
  const relabelled = await findRelabelledProducts(catalog);
  await holdOrderedUnits(catalog);
  await applySkuChanges(catalog);
  await refreshSearch(catalog, relabelled);
}

function noProducts({ findings }: CatalogFile): ImportError {
  const reasons = findings.leftOut.list().map(({ reason }) => `\nLeft out: ${reason}`);
  return new ImportError(`The file has a header, but no products.${reasons.join('')}`);
}

function toReport(
  outcome: ImportReport['outcome'],
  { format, kind, findings, unreadColumns }: CatalogFile,
  counts: ImportCounts,
): ImportReport {
  return {
    outcome,
    format: format.name,
    source: format.label,
    update: kind === 'update',
    ...counts,
    invalidRows: findings.invalidRows,
    problems: findings.problems.toSorted((left, right) => left.row - right.row),
    leftOut: findings.leftOut.list(),
    warnings: findings.warnings.list(),
    unreadColumns,
  };
}
