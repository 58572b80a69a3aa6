export { ImportError, type Problem, type Remark } from '@pannier/catalog-files';
export { openCatalog, type OpenCatalog, type PricedCatalog } from '../catalog/open-catalog.js';
export type { Catalog } from '../catalog/tables.js';
export { refreshSearch } from '../search/refresh.js';
export { fulfillReservations } from '../stock/reservations.js';
export { importCatalog } from './import-catalog.js';
export { type ImportStep, shareOfImport } from './progress.js';
export type { ImportReport } from './report.js';
