import { draftProduct } from '../../drafts/draft-product.js';
import { codeKey, type ProductDetails, type ProductDraft } from '../../drafts/draft.js';
import {
  ifPresent,
  readHidden,
  toCategoryName,
  typedTextToHtml,
} from '../../drafts/read-fields.js';
import { readUpdate } from '../../drafts/read-update.js';
import { advise } from '../../message.js';
import { toKeyword } from '../../rows/clean-text.js';
import { splitCommaList } from '../../rows/comma-list.js';
import type { Row } from '../../rows/row.js';
import type { Format, Heading } from '../format.js';
import { readImages, readOwnStock, readSku, readVariations } from './skus.js';

const OWN_KINDS = ['simple', 'variable', 'variation'];
const UNSOLD_KINDS = ['grouped', 'external'];
const TRAITS = ['virtual', 'downloadable'];

/** A `simple` row is a product. A `variable` one has a SKU for each `variation` that names it. */
export const woocommerce: Format = {
  name: 'woocommerce',
  label: 'a WooCommerce export',
  marks: [
    'visibilityincatalog',
    'attribute1name',
    'backordersallowed',
    ...['id', 'parent', 'published', 'instock', 'shortdescription'].map(
      (key) => `regularprice ${key}`,
    ),
  ],
  isEdited: true,
  vocabulary: {
    id: ['id'],
    type: ['type'],
    parent: ['parent'],
    sku: ['sku'],
    title: ['name'],
    description: ['description'],
    shortDescription: ['shortdescription'],
    published: ['published'],
    status: [],
    hidden: [],
    visibility: ['visibilityincatalog', 'visibilityincatalogue'],
    price: ['regularprice'],
    salePrice: ['saleprice'],
    onSale: [],
    compareAtPrice: [],
    saleStarts: ['datesalepricestarts'],
    saleEnds: ['datesalepriceends'],
    inStock: ['instock'],
    stock: ['stock'],
    backorders: ['backordersallowed'],
    category: ['categories'],
    image: ['images'],
  },

  groupKey(row) {
    if (kindOf(row) === 'variation') return { key: parentKey(row) };
    const [key, ...aliases] = ownKeys(row);
    return { key, aliases };
  },

  read(rows) {
    const heads = rows.filter((row) => kindOf(row) !== 'variation');
    const variations = rows.filter((row) => kindOf(row) === 'variation');
    const parents = variations.map((row) => findParent(row, heads));
    return heads.flatMap((head) => {
      const first = heads.find((other) => other.text('id') === head.text('id'));
      if (first && first !== head && head.text('id') !== '') {
        return head.refuse('id', `Row ${first.number} has the same ID.`) ?? [];
      }
      const own = variations.filter((_, index) => parents[index] === head);
      return readProduct(head, own) ?? [];
    });
  },

  readUpdates: (rows) =>
    rows.flatMap((row) => {
      if (!['variable', ...UNSOLD_KINDS].includes(kindOf(row)))
        return readUpdate(row, readOwnStock);
      row.leaveOut('Variable, grouped and external products, which are no SKUs themselves');
      return [];
    }),
};

/** Whether these are the values of the `Type` column, whatever its header says. */
export function holdsProductTypes(values: readonly string[]): boolean {
  const kinds = values.map(parseKind);
  const known = kinds.filter((kind) => [...OWN_KINDS, ...UNSOLD_KINDS].includes(kind));
  return (
    known.length > kinds.length * 0.75 &&
    values.some((text) => /simple|variable|variation/i.test(text))
  );
}

/** A plain sheet would take the 1 under `In stock?` for a count, and `parent` for nothing. */
export function holdsExportedStock({ header, key, values }: Heading): boolean {
  return /^in stock\?$/i.test(header) || (key === 'stock' && values.includes('parent'));
}

function parseKind(text: string): string {
  const words = text.split(',').map(toKeyword);
  return words.find((word) => word !== '' && !TRAITS.includes(word)) ?? 'simple';
}

/** In an export without that column, a variation still names its parent. */
function kindOf(row: Row): string {
  if (row.has('type')) return parseKind(row.text('type'));
  return row.text('parent') === '' ? 'simple' : 'variation';
}

function idKey(id: string): string {
  return `woocommerce:${toKeyword(id)}`;
}

/** The keys by which variations can name this row. The last is the one that never changes. */
function ownKeys(row: Row): string[] {
  const [code, id] = [row.code('sku'), row.text('id')];
  return [code && codeKey(code), id && idKey(id)].filter(Boolean);
}

function parentKey(row: Row): string | undefined {
  const parent = row.code('parent');
  const id = /^id:\s*(\d+)$/i.exec(parent)?.[1];
  return id === undefined ? parent && codeKey(parent) : idKey(id);
}

function findParent(row: Row, heads: readonly Row[]): Row | undefined {
  const key = parentKey(row);
  if (!key) {
    const fact = 'The variation names no parent.';
    const remedy = {
      command:
        'Name that column with --map "Header=parent", or pass --update to change SKUs by their codes.',
      form: 'Say which column holds the parent, or choose to update only prices and stock.',
    };
    return row.refuse('parent', row.has('parent') ? fact : advise(fact, remedy));
  }
  const [parent, rival] = heads.filter((head) => ownKeys(head).includes(key));
  if (!parent) return row.refuse('parent', `No product in the file is "${row.quote('parent')}".`);
  if (!rival) return parent;
  return row.refuse('parent', `Rows ${parent.number} and ${rival.number} could both be it.`);
}

function readProduct(head: Row, variations: readonly Row[]): ProductDraft | undefined {
  const kind = kindOf(head);
  if (kind === 'variable' || (!head.has('type') && variations.length > 0))
    return readVariable(head, variations);
  for (const row of variations) row.leaveOut('Variations of a product that is not variable');
  if (UNSOLD_KINDS.includes(kind)) {
    head.leaveOut(`Products of the type "${kind}", which sell nothing here`);
    return undefined;
  }
  if (kind !== 'simple') {
    const kinds = [...OWN_KINDS, ...UNSOLD_KINDS].join(', ');
    head.refuse('type', `"${head.quote('type')}" should be one of ${kinds}.`);
  }
  if (!isFinished(head, head)) return undefined;
  return draftProduct(head, readDetails(head, []), () => [readSku(head)]);
}

function readVariable(head: Row, variations: readonly Row[]): ProductDraft | undefined {
  const finished = variations.filter((row) => isFinished(row, head));
  if (finished.length > 0) {
    return draftProduct(head, readDetails(head, finished), () => readVariations(head, finished));
  }
  head.leaveOut('Variable products without variations');
  return undefined;
}

/** Most shops have drafts that never got a price. Only in a published row is that a problem. */
function isFinished(row: Row, head: Row): boolean {
  if (row.text('price') || row.text('salePrice')) return true;
  if (!readHidden(row) && !readHidden(head)) return true;
  row.leaveOut('Unpublished rows without a price');
  return false;
}

function readDetails(head: Row, variations: readonly Row[]): ProductDetails {
  if (['hidden', 'search'].includes(head.keyword('visibility'))) {
    head.warn('Published products were kept out of the catalog pages, and are listed here');
  }
  return {
    key: ownKeys(head).at(-1),
    title: unescapeName(head.text('title')),
    description: ifPresent(head, ['description', 'shortDescription'], () =>
      typedTextToHtml(
        unescapeLineBreaks(head.text('description') || head.text('shortDescription')),
      ),
    ),
    images: ifPresent(head, ['image'], () => [head, ...variations].flatMap(readImages)),
    categories: ifPresent(head, ['category'], () =>
      head
        .texts('category')
        .flatMap(splitCommaList)
        .map((path) => toCategoryName(unescapeName(path).split('>'))),
    ),
    hidden: readHidden(head),
  };
}

/** The exporter writes a line break as `\n`, often right after a real one, and `\n` as `\\n`. */
function unescapeLineBreaks(text: string): string {
  return text.replace(/\\\\n|\n?\\n/g, (escape) => (escape === '\\\\n' ? '\\n' : '\n'));
}

/** WordPress stores the ampersand of a name as HTML. */
function unescapeName(name: string): string {
  return name.replaceAll('&amp;', '&');
}
