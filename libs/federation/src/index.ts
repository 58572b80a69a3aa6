export { listUnsupported } from './apollo/index.js';
export { createFederation, type FederationEngine } from './engine.js';
export { checkShape, limitCost, type Limits } from './limits/enforce-limits.js';
export { type SelectedField, toSelectedTree } from './limits/selected-tree.js';
