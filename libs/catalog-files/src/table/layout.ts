import { detectFormat } from '../formats/detect-format.js';
import type { Format, Heading } from '../formats/format.js';
import { ImportError } from '../import-error.js';
import { advise, type Message } from '../message.js';
import type { Field } from '../rows/fields.js';
import type { Notation } from '../rows/notation.js';
import type { Columns } from '../rows/row.js';
import { assignColumns } from './assign-columns.js';
import type { Table } from './find-table.js';
import { readHeadings } from './headings.js';
import { FIELD_HINT, IGNORE, type Mapping } from './mapping.js';
import { canUpdate, isPriceList, keepUpdateColumns } from './update-columns.js';

/** Columns that change what is for sale, and at what price. */
const WOOCOMMERCE_ESSENTIALS = {
  published: 'Published',
  salePrice: 'Sale price',
  inStock: 'In stock?',
  stock: 'Stock',
  option1Name: 'Attribute 1 name',
  option1Value: 'Attribute 1 value(s)',
} satisfies Partial<Record<Field, string>>;

/** Which format a table has, and what becomes of its columns. */
export interface Layout extends Columns {
  readonly format: Format;
  readonly columns: ReadonlyMap<Field, readonly Heading[]>;
  /** A `priceList` is a catalog with no more than an update has, and titles: it could be either. */
  readonly kind: 'catalog' | 'priceList' | 'update';
  /** The columns that feed nothing, apart from those that the owner said to ignore. */
  readonly unread: readonly Heading[];
  readonly warning: Message | undefined;
}

interface LayoutOptions {
  readonly mappings: readonly Mapping[];
  readonly notation: Notation;
  readonly update: boolean | undefined;
}

export function planLayout(table: Table, { mappings, notation, update }: LayoutOptions): Layout {
  const { format, headings: all } = detectFormat(readHeadings(table, mappings));
  const headings = all.filter(({ key }) => key !== IGNORE);
  const assigned = assignColumns(format, headings, notation);
  const missing = (['title', 'price'] as const).filter((field) => !assigned.has(field));
  const isList = isPriceList(format, assigned);
  const isUpdate = update || !format.read || (isList && missing.length > 0);
  const columns = isUpdate ? keepUpdateColumns(format, assigned) : assigned;
  const read = new Set([...columns.values()].flat());
  const optionNumbers = [...columns.keys()]
    .flatMap((field) => /^option(\d+)Value$/.exec(field)?.slice(1).map(Number) ?? [])
    .sort((left, right) => left - right);
  const layout: Layout = {
    format,
    kind: isUpdate ? 'update' : isList && optionNumbers.length === 0 ? 'priceList' : 'catalog',
    isOwnExport: columns.has('skuHidden') && columns.has('extraCategories'),
    columns,
    optionNumbers,
    unread: headings.filter((heading) => !read.has(heading)),
    warning: format.name === 'woocommerce' && !isUpdate ? warnOfUnmapped(columns) : undefined,
  };
  if (missing.length > 0 && !isUpdate) throw refuseMissing(missing, layout, table);
  return layout;
}

/** With only its title and price mapped, a translated export would put its drafts on sale. */
function warnOfUnmapped(columns: ReadonlyMap<string, readonly Heading[]>): Message | undefined {
  const lacking = Object.entries(WOOCOMMERCE_ESSENTIALS)
    .filter(([essential]) => !columns.has(essential))
    .map(([, header]) => header);
  if (!columns.get('price')?.[0]?.isMapped || lacking.length === 0) return undefined;
  return advise(
    `No column was read as "${lacking.join('", "')}". If the file has them in another language,`,
    {
      command: `import it again with --map for each, as in --map "Header=${lacking[0]}".`,
      form: 'say which columns hold them.',
    },
  );
}

function refuseMissing(missing: readonly Field[], layout: Layout, table: Table): ImportError {
  const listing = layout.unread
    .filter(({ ownKey, values }) => ownKey !== '' || values.length > 0)
    .map(
      ({ header, values: [example] }) =>
        `  "${header}"${example ? `, with values like: ${example.slice(0, 40)}` : ''}`,
    );
  const fact = `The header in row ${table.headerRow} has no column for the ${missing.join(' or the ')}.`;
  const update = (how: string): string[] =>
    canUpdate(layout.format, layout.columns)
      ? [`To change only the prices or the stock of SKUs that the shop has, ${how}.`]
      : [];
  return new ImportError({
    command: [
      fact,
      ...(listing.length > 0 ? ['These headers are not known:', ...listing] : []),
      'Say what each column holds with --map "Header=field", for example:',
      `  ${missing.map((field) => `--map "Header of the ${field}=${field}"`).join(' ')}`,
      FIELD_HINT,
      ...update('pass --update'),
    ].join('\n'),
    form: [`${fact} Say what each column holds.`, ...update('choose to update only those')].join(
      '\n',
    ),
  });
}
