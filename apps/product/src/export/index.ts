export { exportCatalog, type ExportSummary } from './export-catalog.js';
