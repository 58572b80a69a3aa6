import type { Format } from '../formats/format.js';
import { ImportError } from '../import-error.js';
import { advise } from '../message.js';
import { type Field, PRICE_FIELDS } from '../rows/fields.js';

type Fields<Value = unknown> = ReadonlyMap<Field, Value>;

const VALUES: readonly Field[] = [
  ...PRICE_FIELDS,
  ...(['stock', 'inStock', 'available', 'newStock', 'locationStock'] as const),
];

/** Those, what tells a SKU, and what says how they are meant. */
const READ: readonly Field[] = [
  ...VALUES,
  ...(['sku', 'handle', 'type', 'location', 'storeView'] as const),
  ...(['currency', 'onSale', 'saleStarts', 'saleEnds', 'tracker', 'defaultTracker'] as const),
];

/** What such a file has for people to find their way by. */
const PASSED_OVER: readonly Field[] = ['title', 'id', 'parent'];

export function canUpdate(format: Format, columns: Fields): boolean {
  return (
    'readUpdates' in format && columns.has('sku') && VALUES.some((field) => columns.has(field))
  );
}

/** Whether the file says nothing of a SKU but its price or its stock. */
export function isPriceList(format: Format, columns: Fields): boolean {
  return (
    canUpdate(format, columns) &&
    [...columns.keys()].every((field) => isRead(field) || PASSED_OVER.includes(field))
  );
}

export function keepUpdateColumns<Value>(format: Format, columns: Fields<Value>): Fields<Value> {
  if (canUpdate(format, columns)) return new Map([...columns].filter(([field]) => isRead(field)));
  throw new ImportError(
    'readUpdates' in format
      ? advise('An update needs a column of codes, and one of prices or stock.', {
          command:
            'Name them with --map, ' +
            'as in --map "Header of the codes=sku" --map "Header of the stock=stock".',
          form: 'Say which columns hold them.',
        })
      : {
          command: `--update cannot read ${format.label}. Import it without that, and its products are updated.`,
          form: `Prices and stock alone cannot be read from ${format.label}. Import it whole, and its products are updated.`,
        },
  );
}

function isRead(field: Field): boolean {
  return READ.includes(field) || /^option\d/.test(field);
}
