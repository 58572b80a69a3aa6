import { decodeHTMLStrict } from 'entities/decode';
import { combineOptions, expandSku } from '../drafts/combine-options.js';
import { draftProduct } from '../drafts/draft-product.js';
import { type ProductDetails, type SkuDraft, titleKey } from '../drafts/draft.js';
import { ifPresent, readCode, readStock, typedTextToHtml } from '../drafts/read-fields.js';
import { readPrices } from '../drafts/read-prices.js';
import { splitCommaList } from '../rows/comma-list.js';
import type { Row } from '../rows/row.js';
import type { Format } from './format.js';

/** A listing to a row, with the values of its variations in lists. It has no id. */
export const etsy: Format = {
  name: 'etsy',
  label: 'an Etsy export',
  marks: [
    'variation1type',
    'variation1values',
    'currencycode quantity tags materials image1',
    'codedevise titre',
    'währungscode titel',
  ],
  vocabulary: {
    title: ['title', 'titre', 'titel'],
    description: ['description', 'beschreibung'],
    price: ['price', 'prix', 'preis'],
    currency: ['currencycode', 'codedevise', 'währungscode'],
    stock: ['quantity', 'quantité', 'stückzahl'],
    image: ['image', /^bild\d+$/],
    sku: ['sku', 'référence', 'bestandseinheit'],
    category: [],
    optionLabels: [/^(?:variation\d+type|typevariation\d+|variationstyp\d+)$/],
  },

  groupKey: (row) => ({ key: titleKey(readTitle(row)) }),

  read: (rows) => rows.map((row) => draftProduct(row, readDetails(row), () => readSkus(row))),
};

function readTitle(row: Row): string {
  return decodeHTMLStrict(row.text('title')).trim();
}

function readDetails(row: Row): ProductDetails {
  return {
    key: titleKey(readTitle(row)),
    title: readTitle(row),
    description: ifPresent(row, ['description'], () => typedTextToHtml(row.text('description'))),
    images: ifPresent(row, ['image'], () => row.texts('image')),
    categories: ifPresent(row, ['category'], () => row.texts('category')),
    hidden: undefined,
  };
}

function readSkus(row: Row): SkuDraft[] {
  const types = row.columns('optionLabels').map((column) => row.text(column));
  const choices = row.optionNumbers.map((number) => ({
    key: decodeHTMLStrict(
      row.text(`option${number}Name`) || types[number - 1] || `Option ${number}`,
    ),
    values: splitCommaList(decodeHTMLStrict(row.text(`option${number}Value`))),
  }));
  const combinations = combineOptions(row, choices);
  if (combinations.length > 1) {
    row.warn("Variations all got their listing's price, since the file lacks their own");
  }
  // A list of codes is not in the order of the values, and may be shorter.
  const isCodeList = combinations.length > 1 && row.text('sku').includes(',');
  if (isCodeList) row.leaveOut('Lists of SKU codes, which do not say whose each is');
  const code = isCodeList ? undefined : readCode(row);
  return expandSku({ row, code, ...readPrices(row), stock: readStock(row) }, combinations);
}
