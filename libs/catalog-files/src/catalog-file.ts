import type { Currency } from '@pannier/money';
import type { ProductDraft, SkuUpdate } from './drafts/draft.js';
import { Findings } from './findings.js';
import type { Format, RowGroup } from './formats/format.js';
import { ImportError } from './import-error.js';
import { advise, type Audience } from './message.js';
import { findTitleCurrency } from './rows/currency-marks.js';
import { Notation } from './rows/notation.js';
import { Row } from './rows/row.js';
import type { DecimalMark } from './rows/written-number.js';
import type { Sheet } from './sheets/sheet.js';
import { refuseDoubtfulColumns } from './table/doubtful-columns.js';
import { findTable } from './table/find-table.js';
import { gatherRows, type GatheredRow, type TableContext } from './table/gather-rows.js';
import { type Layout, planLayout } from './table/layout.js';
import { parseMapping } from './table/mapping.js';
import { Spool } from './table/spool.js';

/** What settles the doubts that a file can leave. */
export interface ReadOptions {
  /** Each as `Header=field`. */
  readonly map?: readonly string[] | undefined;
  readonly encoding?: string | undefined;
  readonly decimalMark?: DecimalMark | undefined;
  /** The name of a workbook's tab. */
  readonly sheet?: string | undefined;
  /** Reads only codes, prices and stock, whatever else the file has. */
  readonly update?: boolean | undefined;
  /** Takes amounts that are marked with another currency as the shop's, unconverted. */
  readonly ignoreCurrency?: boolean | undefined;
  /** Whom the findings are worded for. The default is `command`. */
  readonly audience?: Audience | undefined;
}

/** A file whose rows are sorted into products, and wait to be read. */
export interface CatalogFile {
  readonly format: Format;
  readonly kind: Layout['kind'];
  readonly unreadColumns: readonly string[];
  /** Complete only when `products` or `updates` has run to its end. */
  readonly findings: Findings;
  /** Gives together the products that share a key, since only together can they be told apart. */
  products(onProgress?: (share: number) => void): Iterable<ProductDraft[]>;
  /** For the kind `update`, in place of `products`. */
  updates(onProgress?: (share: number) => void): Iterable<SkuUpdate[]>;
  hasKey(key: string): boolean;
  close(): void;
}

export async function openCatalogFile(
  path: string,
  currency: Currency,
  options: ReadOptions = {},
  onProgress: (share: number) => void = () => undefined,
): Promise<CatalogFile> {
  const findings = new Findings(options.audience ?? 'command');
  const mappings = (options.map ?? []).map(parseMapping);
  // Loaded late, so that the product service does not carry the parsers for the sake of the rules.
  const { openSheets } = await import('./sheets/open-sheets.js');
  const { sheets, warning } = await openSheets(path, options.encoding);
  const { table, otherTabs } = await findTable(chooseTab(sheets, options.sheet), mappings);
  const notation = new Notation(currency, options.decimalMark);
  const layout = planLayout(table, { mappings, notation, update: options.update });
  const { format, kind } = layout;
  for (const text of [warning, layout.warning]) if (text) findings.warnings.add(text);
  for (const tab of otherTabs) {
    const remedy = { command: 'To read it, pass --sheet.', form: 'To read it, choose that tab.' };
    findings.leftOut.add(advise(`The tab "${tab}".`, remedy));
  }

  const { ignoreCurrency } = options;
  const titleCurrency = findTitleCurrency(table.title);
  const context = { layout, currency, titleCurrency, ignoreCurrency, notation, findings };
  const spool = new Spool<GatheredRow>();
  try {
    const unread = await gatherRows(table, context, spool, onProgress);
    refuseDoubtfulColumns(unread, layout, notation);
    // Every price in dinars looks like `1.250`, and in these exports that is a decimal point.
    const isAsExported = !['plain', 'woocommerce'].includes(format.name) && 'read' in format;
    if (currency.decimals === 3 && isAsExported && table.sheet.delimiter === ',') {
      notation.assume('.');
    }
    return {
      format,
      kind,
      unreadColumns: unread.map(({ header }) => header),
      findings,
      products: (onRead) =>
        readGroups(spool.groups(onRead), context, (rows) => format.read?.(rows)),
      updates: (onRead) =>
        readGroups(spool.groups(onRead), context, (rows) => format.readUpdates?.(rows)),
      hasKey: (key) => spool.has(key),
      close: () => spool.close(),
    };
  } catch (error) {
    spool.close();
    throw error;
  }
}

export function chooseTab(sheets: readonly Sheet[], name: string | undefined): readonly Sheet[] {
  if (name === undefined) return sheets;
  const chosen = sheets.filter((sheet) => sheet.name?.toLowerCase() === name.toLowerCase());
  if (chosen.length > 0) return chosen;
  const tabs = sheets.flatMap((sheet) => (sheet.name === undefined ? [] : `"${sheet.name}"`));
  throw new ImportError(
    `The file has no tab "${name}". It has ${tabs.join(', ') || 'none, as it is not a workbook'}.`,
  );
}

function* readGroups<Item>(
  groups: Iterable<GatheredRow[]>,
  context: TableContext,
  read: (rows: RowGroup) => Item[] | undefined,
): Generator<Item[]> {
  for (const group of groups) {
    const [first, ...rest] = group
      .sort((left, right) => left.number - right.number)
      .map((gathered) => {
        const row = new Row(gathered, context);
        if (gathered.problem) row.refuse(null, gathered.problem);
        return row;
      });
    if (first) yield read([first, ...rest]) ?? [];
  }
}
