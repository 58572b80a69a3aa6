import type { Row } from '../rows/row.js';
import { bounds } from '../rules/bounds.js';
import { sanitiseDescription } from '../rules/sanitise-description.js';
import { optionsKey, type ProductDetails, type ProductDraft, type SkuDraft } from './draft.js';
import { readImage } from './read-fields.js';
import { warnIfFree } from './read-prices.js';

/** What a spreadsheet makes of a long code that it took for a number. */
const ROUNDED_CODE = /^\d[.,]\d+E\+\d+$/;

/**
 * Holds a product to the catalog's rules, whichever format it came in. A problem in its details
 * voids all of it, and a problem in a SKU only that SKU, which is why the SKUs are read second.
 */
export function draftProduct(
  head: Row,
  details: ProductDetails,
  readSkus: () => readonly SkuDraft[],
): ProductDraft {
  const checked = checkDetails(head, details);
  const hasValidDetails = head.isValid;
  const skus = readSkus();
  skus.forEach(checkSku);
  refuseRepeats(skus);

  const isTooLarge = skus.length > bounds.skusPerProduct;
  if (isTooLarge) refuseTooManySkus(head, skus.length);
  if (skus.length === 0 && head.isValid) head.refuse('price', 'The product has no price.');
  // A row that is no SKU itself holds what all of them share, such as their price.
  const isSound = hasValidDetails && (head.isValid || skus.some(({ row }) => row === head));
  const valid = isSound && !isTooLarge ? skus.filter(({ row }) => row.isValid) : [];
  return { ...checked, skus: valid, isComplete: valid.length === skus.length };
}

export function refuseTooManySkus(head: Row, count: number): void {
  head.refuse(null, `The product has ${count} SKUs, and the limit is ${bounds.skusPerProduct}.`);
}

function checkDetails(head: Row, details: ProductDetails): ProductDetails {
  const { title, handle = '' } = details;
  const description = details.description && sanitiseDescription(details.description);
  const categories = details.categories && [...new Set(details.categories)].filter(Boolean);

  if (title === '') head.refuse('title', 'The title is empty.');
  head.checkText('title', title, bounds.titleLength);
  head.checkText('handle', handle, bounds.handleLength);
  head.checkText('description', description ?? '', bounds.descriptionLength);
  for (const name of categories ?? []) head.checkText('category', name, bounds.categoryNameLength);
  if (categories && categories.length > bounds.categoriesPerProduct) {
    head.refuse('category', `The limit is ${bounds.categoriesPerProduct} categories a product.`);
  }
  return {
    ...details,
    description: description === '' ? null : description,
    categories,
    images: details.images && usableImages(head, details.images),
  };
}

/** A picture that cannot be shown is no reason to turn its product away. */
function usableImages(head: Row, texts: readonly string[]): string[] {
  const urls: string[] = [];
  for (const text of texts.filter(Boolean)) {
    const url = readImage(text);
    if (url === null) {
      head.leaveOut('Images that are not web addresses');
    } else if (head.isOwnExport || !urls.includes(url)) {
      if (urls.length < bounds.imagesPerProduct) urls.push(url);
      else head.leaveOut(`Images past the limit of ${bounds.imagesPerProduct} a product`);
    }
  }
  return urls;
}

function checkSku({ row, code = '', options, price }: SkuDraft): void {
  row.checkText('sku', code, bounds.skuCodeLength);
  if (options.length > bounds.optionsPerSku) {
    row.refuse(null, `A SKU can have at most ${bounds.optionsPerSku} options.`);
  }
  if (options.some(({ key, value }) => Math.max(key.length, value.length) > bounds.optionLength)) {
    row.refuse(null, `An option is longer than the limit of ${bounds.optionLength} characters.`);
  }
  if (new Set(options.map(({ key }) => key)).size < options.length) {
    row.refuse(null, 'Two options have the same name.');
  }
  if (ROUNDED_CODE.test(code)) row.warn('SKU codes look rounded by a spreadsheet, like 1.2E+12');
  warnIfFree(row, price);
}

function refuseRepeats(skus: readonly SkuDraft[]): void {
  const firstRows = new Map<string, number>();
  for (const { row, options, code } of skus) {
    if (!row.isValid) continue;
    const identity = `${optionsKey(options)}\n${code ?? ''}`;
    const first = firstRows.get(identity);
    if (first === undefined) firstRows.set(identity, row.number);
    else if (row.isOwnExport) row.warn('SKUs repeat the options and the code of another');
    else row.refuse(null, `It repeats the product, the options and the code of row ${first}.`);
  }
}
