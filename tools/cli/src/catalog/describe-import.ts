import type { ImportReport, Problem, Remark } from '@pannier/product/import';
import { counted } from './counted.js';

const MOST_PROBLEMS_SHOWN = 100;

const NO_NEW_PRODUCTS =
  'An update adds no product. Import new ones in a file of their own, with titles and prices; ' +
  '--map "Header=title" and --map "Header=price" name such columns.';

/** The report for a person. Bad rows come first, so that the outcome stays on the screen. */
export function describeImport(report: ImportReport): string {
  const paragraphs = [
    listProblems(report.problems),
    report.outcome === 'refused' ? describeRefusal(report) : describeChanges(report),
    listRemarks('Left out:', report.leftOut),
    listRemarks('Worth a look:', report.warnings),
    listUnreadColumns(report),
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

function describeRefusal({ source, update, invalidRows, products }: ImportReport): string[] {
  const remedy =
    products > 0
      ? `Fix the file, or pass --skip-invalid to import the rest (${counted(products, 'product')}).`
      : 'It has no valid product.';
  return [
    `Nothing was imported: the file, read as ${update ? 'an update by code' : source}, has ${counted(invalidRows, 'bad row')}.`,
    remedy,
    ...(update ? [NO_NEW_PRODUCTS] : []),
    'A column that should not be read at all can be left out with --map "Header=ignore".',
  ];
}

function describeChanges(report: ImportReport): string[] {
  const { products, skus, source, created, updated, unchanged, update } = report;
  const [done, planned] = update ? ['Updated', 'update'] : ['Imported', 'import'];
  const verb = report.outcome === 'imported' ? done : `Dry run, nothing written: would ${planned}`;
  const what = update
    ? `the prices or stock of ${counted(skus, 'SKU')} in ${counted(products, 'product')}`
    : `${counted(products, 'product')} with ${counted(skus, 'SKU')}`;
  const details: [count: number, line: string][] = [
    [report.unpublished, `${report.unpublished} of them not published`],
    [report.newCategories, counted(report.newCategories, 'new category', 'new categories')],
    [report.removedSkus, `${counted(report.removedSkus, 'SKU')} removed, as the file lacks them`],
    [report.hidden, `${counted(report.hidden, 'other product')} hidden by --replace`],
    [report.invalidRows, `${counted(report.invalidRows, 'bad row')} skipped`],
  ];
  return [
    `${verb} ${what} from ${source}.`,
    `  ${created} new, ${updated} updated, ${unchanged} unchanged`,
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

function listUnreadColumns({ unreadColumns: headers, update }: ImportReport): string[] {
  if (headers.length === 0) return [];
  return [
    `Columns not imported: ${headers.map((header) => `"${header}"`).join(', ')}`,
    update
      ? 'An update reads only codes, prices and stock. To name one, pass --map, as in --map "On shelf=stock".'
      : 'To import one, say what it holds with --map "Header=field", as in --map "On shelf=stock".',
  ];
}
