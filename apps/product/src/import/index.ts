export { openCatalog, type OpenCatalog } from '../catalog/open-catalog.js';
export type { Problem, Remark } from './findings.js';
export { importCatalog, type ImportOptions, type ImportStep } from './import-catalog.js';
export { ImportError } from './import-error.js';
export type { ImportReport } from './report.js';
