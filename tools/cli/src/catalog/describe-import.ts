import type { ImportReport, Problem, Remark } from '@pannier/product/import';
import { counted } from './counted.js';

const MOST_PROBLEMS_SHOWN = 100;

const SOURCES: Record<ImportReport['format'], string> = {
  shopify: 'a Shopify export',
  woocommerce: 'a WooCommerce export',
  wix: 'a Wix export',
  plain: 'a plain sheet',
};

/** The report for a person. Bad rows come first, so that the outcome stays on the screen. */
export function describeImport(report: ImportReport): string {
  const paragraphs = [
    listProblems(report.problems),
    report.outcome === 'refused' ? describeRefusal(report) : describeChanges(report),
    listRemarks('Left out:', report.leftOut),
    listRemarks('Worth a look:', report.warnings),
    listUnreadColumns(report.unreadColumns),
  ];
  const filled = paragraphs.filter((lines) => lines.length > 0);
  return `${filled.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function listProblems(problems: readonly Problem[]): string[] {
  const lines = problems.slice(0, MOST_PROBLEMS_SHOWN).map(({ row, column, reason }) => {
    const place = column === null ? `Row ${row}` : `Row ${row}, column "${column}"`;
    return `${place}: ${reason}`.replace(/\s+/g, ' ');
  });
  return problems.length > lines.length ? [...lines, 'There are more, which --json lists.'] : lines;
}

function describeRefusal({ format, invalidRows, products }: ImportReport): string[] {
  const remedy =
    products > 0
      ? `Mend the file, or pass --skip-invalid to import the rest (${counted(products, 'product')}).`
      : 'It has no valid product.';
  return [
    `Nothing was imported: the file, read as ${SOURCES[format]}, has ${counted(invalidRows, 'bad row')}.`,
    remedy,
    'A column that should not be read at all can be left out with --map "Header=ignore".',
  ];
}

function describeChanges(report: ImportReport): string[] {
  const verb =
    report.outcome === 'imported' ? 'Imported' : 'Dry run, nothing written: would import';
  const details: [count: number, line: string][] = [
    [report.unpublished, `${report.unpublished} of them not published`],
    [report.newCategories, counted(report.newCategories, 'new category', 'new categories')],
    [report.removedSkus, `${counted(report.removedSkus, 'SKU')} removed, as the file lacks them`],
    [report.hidden, `${counted(report.hidden, 'other product')} hidden by --replace`],
    [report.invalidRows, `${counted(report.invalidRows, 'bad row')} skipped`],
  ];
  return [
    `${verb} ${counted(report.products, 'product')} with ${counted(report.skus, 'SKU')} ` +
      `from ${SOURCES[report.format]}.`,
    `  ${report.created} new, ${report.updated} updated, ${report.unchanged} unchanged`,
    ...details.filter(([count]) => count > 0).map(([, line]) => `  ${line}`),
  ];
}

function listRemarks(heading: string, remarks: readonly Remark[]): string[] {
  const lines = remarks.map(({ reason, count, rows }) => {
    if (rows.length === 0) return `  ${reason}`;
    const examples = `${rows.length === 1 ? 'row' : 'rows'} ${rows.join(', ')}`;
    return `  ${reason}: ${count} (${count > rows.length ? 'as in ' : ''}${examples})`;
  });
  return lines.length > 0 ? [heading, ...lines] : [];
}

function listUnreadColumns(headers: readonly string[]): string[] {
  if (headers.length === 0) return [];
  return [
    `Columns not imported: ${headers.map((header) => `"${header}"`).join(', ')}`,
    'To import one, say what it holds with --map "Header=field", as in --map "On shelf=stock".',
  ];
}
