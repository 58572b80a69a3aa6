import type { Heading } from '../formats/format.js';
import { ImportError } from '../import-error.js';
import { LIST_FIELDS } from '../rows/fields.js';
import type { Notation } from '../rows/notation.js';
import { type Doubt, findDoubt, ON_SALE, PRICE, SALE, STOCK } from './doubts.js';
import type { Layout } from './layout.js';
import { IGNORE, mapFlag } from './mapping.js';

/**
 * In a sheet whose columns could be anything, one that is passed over must not be what hides a
 * product, changes its price or makes it a variant.
 */
export function refuseDoubtfulColumns(
  filled: readonly Heading[],
  layout: Layout,
  notation: Notation,
): void {
  if (!mayBeTyped(layout)) return;
  const { columns } = layout;
  const [price] = columns.get('price') ?? [];
  const isPriceForeign = notation.isForeign(price?.currency) && !price?.isMapped;

  const doubts = filled.flatMap((heading) => {
    const { header, currency, ownKey } = heading;
    const isForeign = notation.isForeign(currency);
    const mayBePrice = !isForeign && (ownKey.startsWith('price') || !notation.isForeign(header));
    const doubt = findDoubt(heading) ?? (isPriceForeign && mayBePrice ? PRICE : undefined);
    if (!doubt || !matters(doubt, layout) || (isForeign && columns.has('salePrice'))) return [];
    const field = doubt.fields.find(
      (field) => doubt.replaces || LIST_FIELDS.includes(field) || !columns.has(field),
    );
    const command =
      field && !isForeign
        ? `  "${header}": if it holds ${doubt.holds}, pass ${mapFlag(header, field)}; if not, ${mapFlag(header, IGNORE)}.`
        : `  "${header}" may hold ${doubt.holds}. To import without it, pass ${mapFlag(header, IGNORE)}.`;
    return { index: heading.index, command, form: `"${header}" may hold ${doubt.holds}.` };
  });
  if (doubts.length === 0) return;
  const fact = 'These columns would not be read, and may change what is for sale:';
  const remedy = 'Say what each holds, or leave it out.';
  throw new ImportError(
    {
      command: [fact, ...doubts.map(({ command }) => command)].join('\n'),
      form: [fact, ...doubts.map(({ form }) => form), remedy].join('\n'),
    },
    { columns: doubts.map(({ index }) => index) },
  );
}

/** A few headers, or the word `simple`, are enough to pass for WooCommerce. */
function mayBeTyped({ format, columns, optionNumbers }: Layout): boolean {
  const isSurelyExported = columns.has('visibility') || optionNumbers.length > 0;
  return format.name === 'plain' || (format.name === 'woocommerce' && !isSurelyExported);
}

function matters(doubt: Doubt, { kind, columns }: Layout): boolean {
  if (doubt === ON_SALE) return columns.has('salePrice');
  if (kind !== 'update') return doubt !== STOCK;
  return doubt === PRICE || doubt === STOCK || (doubt === SALE && columns.has('price'));
}
