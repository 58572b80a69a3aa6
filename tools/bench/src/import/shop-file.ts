import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify';

const SIZES = ['Small', 'Medium', 'Large'];
const COLOURS = 'Amber Azure Coral Ebony Ivory Jade Lilac Ochre Olive Ruby Slate'.split(' ');
const THINGS = 'Apron Basket Candle Jug Kettle Lamp Mug Pillow Rug Stool Teapot Tray Vase'.split(
  ' ',
);

/** Whatever the size of the catalog, this word is in the titles of its last 100 products only. */
export const RARE_WORD = 'Limited';
/** This one is in every thirteenth title. */
export const COMMON_WORD = 'Teapot';

const COLUMNS = [
  'Handle',
  'Title',
  'Body (HTML)',
  'Vendor',
  'Type',
  'Tags',
  'Published',
  'Option1 Name',
  'Option1 Value',
  'Variant SKU',
  'Variant Grams',
  'Variant Inventory Tracker',
  'Variant Inventory Qty',
  'Variant Inventory Policy',
  'Variant Price',
  'Variant Compare At Price',
  'Image Src',
  'Image Position',
] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], string | number>>;

/** Writes a Shopify export with three SKUs and three images a product. */
export async function writeShopFile(path: string, products: number, markup = 0): Promise<void> {
  const csv = stringify({ header: true, columns: COLUMNS });
  await pipeline(rows(products, markup), csv, createWriteStream(path));
}

/** Writes a new count for every SKU of such an export. */
export async function writeStockFile(path: string, products: number): Promise<void> {
  const csv = stringify({ header: true, columns: ['Variant SKU', 'Variant Inventory Qty'] });
  await pipeline(rows(products, 0, 1), csv, createWriteStream(path));
}

function* rows(products: number, markup: number, delivered = 0): Generator<Row> {
  for (let number = 1; number <= products; number++) {
    for (const [index, size] of SIZES.entries()) {
      yield {
        Handle: `product-${number}`,
        ...(index === 0 && details(number, products)),
        'Option1 Value': size,
        'Variant SKU': `P${number}-${size}`,
        'Variant Grams': 400,
        'Variant Inventory Tracker': 'shopify',
        'Variant Inventory Qty': (number % 50) + delivered,
        'Variant Inventory Policy': 'deny',
        'Variant Price': `${5 + ((number * 37) % 200) + index + markup}.95`,
        'Image Src': `https://images.example.com/products/${number}-${index}.jpg`,
        'Image Position': index + 1,
      };
    }
  }
}

function details(number: number, products: number): Row {
  const name = `${COLOURS[number % COLOURS.length]} ${THINGS[number % THINGS.length]} ${number}`;
  return {
    Title: number > products - 100 ? `${RARE_WORD} ${name}` : name,
    'Body (HTML)':
      `<p>The <strong>${name}</strong> is made by hand, in small batches, and no two are alike.</p>` +
      '<ul><li>Comes in three sizes</li><li>Wipe clean with a damp cloth</li></ul>',
    Vendor: 'Workshop',
    Type: `Shelf ${number % 100}`,
    Tags: 'home, handmade',
    Published: 'true',
    'Option1 Name': 'Size',
  };
}
