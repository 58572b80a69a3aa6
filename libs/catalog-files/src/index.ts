// Reading and writing.
export { type CatalogFile, openCatalogFile, type ReadOptions } from './catalog-file.js';
export { codeKey, handleKey, isCode, optionsKey } from './drafts/draft.js';
export type { OptionPair, ProductDraft, SkuDraft, SkuUpdate } from './drafts/draft.js';
export { type ExportedProduct, writeShopifyCsv } from './export/shopify-csv.js';
export type { Problem, Remark } from './findings.js';
export type { FormatName } from './formats/format.js';
export { type EncodingChoice, ImportError } from './import-error.js';
export { advise } from './message.js';
export { type Outline, type OutlinedColumn, outlineFile } from './outline.js';

// What a product may hold, whether it comes from a file or from a mutation.
export { bounds } from './rules/bounds.js';
export { isHandle, toFoldedHandle, toHandle } from './rules/handle.js';
export { toImageUrl } from './rules/image-url.js';
export { sanitiseDescription } from './rules/sanitise-description.js';
export { toWords } from './rules/words.js';
