import type { SkuUpdate } from '../drafts/draft.js';
import { identify } from '../drafts/read-update.js';
import { dropRepeats } from '../rows/drop-repeats.js';
import type { Column, Row } from '../rows/row.js';
import { bounds } from '../rules/bounds.js';
import type { Format } from './format.js';

/** In the oldest layout, every column but these has the name of a location. */
const LOCATION =
  /^(?!title$|hscode$|coo$|option\d|variant|barcode|cost|notes?$|incoming|unavailable|committed|binname)./;

/** A SKU has a row for each location, or one row with a column for each. */
export const shopifyInventory: Format = {
  name: 'shopify-inventory',
  label: 'a Shopify inventory export',
  marks: [
    'sku hscode coo',
    'sku onhandcurrent',
    'sku onhandnew',
    'sku location onhand',
    'sku location available',
    'sku location availablenoteditable',
  ],
  vocabulary: {
    handle: ['handle', 'urlhandle'],
    sku: ['sku'],
    location: ['location'],
    stock: ['onhand', 'onhandcurrent'],
    newStock: ['onhandnew'],
    available: ['available', 'availablenoteditable'],
    locationStock: [LOCATION],
  },

  groupKey(row) {
    const { code, handle, optionValues } = identify(row);
    return { key: JSON.stringify([code, handle, optionValues]) };
  },

  readUpdates(rows): SkuUpdate[] {
    const [head] = rows;
    const locationOf = (row: Row): string => row.text('location');
    dropRepeats(rows, locationOf, (row, first) =>
      row.refuse('location', `Row ${first.number} has this SKU and location too.`),
    );
    const counts = rows.flatMap((row) =>
      countColumns(row).flatMap((column) => readCount(row, column)),
    );
    const stock = counts.reduce((sum, count) => sum + count, 0);
    if (Math.abs(stock) > bounds.stock)
      head.refuse(null, `The stock is past the limit of ${bounds.stock}.`);
    // Without one of its locations, the sum would be wrong.
    if (!rows.every((row) => row.isValid)) return [];
    if (counts.length > 0) return [{ ...identify(head), stock }];
    head.leaveOut('SKUs that no location stocks');
    return [];
  },
};

/** A new count that the owner typed comes before the exported one. */
function countColumns(row: Row): readonly Column[] {
  if (row.text('newStock') !== '') return row.columns('newStock');
  if (row.has('stock')) return row.columns('stock');
  if (row.has('available') || row.has('newStock')) return row.columns('available');
  const columns = row.columns('locationStock');
  row.warn(`Stock is the sum of the columns "${columns.map(({ header }) => header).join('", "')}"`);
  return columns;
}

function readCount(row: Row, column: Column): number | [] {
  return row.keyword(column) === 'notstocked' ? [] : (row.count(column) ?? []);
}
