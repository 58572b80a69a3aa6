import { combineOptions, expandSku, shareStock } from '../../drafts/combine-options.js';
import { type OptionPair, optionsKey, type SkuDraft } from '../../drafts/draft.js';
import {
  FLAGS,
  ifPresent,
  readCode,
  readHidden,
  readImage,
  readOptions,
  readStock,
} from '../../drafts/read-fields.js';
import { readPrices } from '../../drafts/read-prices.js';
import { splitCommaList } from '../../rows/comma-list.js';
import type { Row } from '../../rows/row.js';

const IN_STOCK = { ...FLAGS, backorder: true, onbackorder: true, instock: true, outofstock: false };
const BACKORDERS = { ...FLAGS, notify: true };

export function readSku(row: Row): SkuDraft {
  return {
    row,
    options: [],
    code: readCode(row),
    ...readPrices(row),
    stock: readOwnStock(row),
    sellsPastZero: ifPresent(
      row,
      ['backorders'],
      () => row.choice('backorders', BACKORDERS, '1, 0 or notify') ?? false,
    ),
  };
}

/** Undefined too for a variation that sells from its parent's stock. */
export function readOwnStock(row: Row): SkuDraft['stock'] {
  const isSoldOut = row.choice('inStock', IN_STOCK, '1, 0 or backorder') === false;
  if (usesParentStock(row)) return undefined;
  return ifPresent(row, ['stock', 'inStock'], () => readStock(row) ?? (isSoldOut ? 0 : null));
}

/** A comma inside an address, as image services use them, does not end it. */
export function readImages(row: Row): string[] {
  return row
    .texts('image')
    .flatMap((text) => text.split(/(?<!\\),(?=\s|https?:|$)/i))
    .map((url) => url.replaceAll('\\,', ',').trim());
}

export function readVariations(head: Row, variations: readonly Row[]): SkuDraft[] {
  const combinations = readCombinations(head, variations);
  const skus = variations.flatMap((row) => {
    const sku = {
      ...readSku(row),
      image: ifPresent(row, ['image'], () => readImage(readImages(row)[0])),
      // The exporter marks all the variations of a draft as drafts, whatever they are themselves.
      hidden: isDraft(head) && isDraft(row) ? false : readHidden(row),
    };
    return expandSku(sku, combinations.get(row) ?? []);
  });
  const sharing = skus.filter(({ row }) => usesParentStock(row));
  const shared = sharing.length > 0 ? shareStock(head, readStock(head), sharing) : [];
  return skus.map((sku) => shared[sharing.indexOf(sku)] ?? sku);
}

/** A variation for "any" value gets the combinations that no more exact one has. */
function readCombinations(head: Row, variations: readonly Row[]): Map<Row, OptionPair[][]> {
  const offered = variations.map((row) => ({ row, all: combineVariation(row, head) }));
  const taken = new Set<string>();
  return new Map(
    offered
      .sort((left, right) => left.all.length - right.all.length)
      .map(({ row, all }) => {
        const free = all.filter((options) => all.length === 1 || !taken.has(optionsKey(options)));
        if (free.length === 0 && row.isValid) row.leaveOut('Variations that others wholly cover');
        for (const options of free) taken.add(optionsKey(options));
        return [row, free];
      }),
  );
}

/** An attribute with a name and no value means any of the parent's values. */
function combineVariation(row: Row, head: Row): OptionPair[][] {
  if (row.optionNumbers.length === 0) return [optionsInName(row, head)];
  const chosen = readOptions(row, head);
  const offered = readOptions(head, head);
  const choices = row.optionNumbers.map((number) => {
    const name = row.text(`option${number}Name`);
    const own = row.text(`option${number}Value`) === '' ? undefined : chosen.shift();
    if (own) return { key: own.key, values: [own.value.replaceAll('\\,', ',')] };
    const any = offered.find(({ key }) => key.toLowerCase() === name.toLowerCase());
    return { key: name, values: splitCommaList(any?.value ?? '') };
  });
  return combineOptions(row, choices);
}

/** An export without attributes still calls a variation `Kite - Red, Large`. */
function optionsInName(row: Row, head: Row): OptionPair[] {
  const [name, prefix] = [row.text('title'), `${head.text('title')} - `];
  return name.startsWith(prefix) ? [{ key: 'Option', value: name.slice(prefix.length) }] : [];
}

function isDraft(row: Row): boolean {
  return row.keyword('published') === '-1';
}

function usesParentStock(row: Row): boolean {
  return row.keyword('stock') === 'parent';
}
