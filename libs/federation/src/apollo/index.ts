/**
 * All that the rest of the engine knows of Apollo. No file outside this folder imports its packages,
 * and `apollo.test.ts` names each thing that is relied on beyond its public interface.
 */
export { type ErrorTrees, errorsWithin, findLoss, treesBelow, treesOf } from './error-tree.js';
export { listUnsupported } from './features.js';
export { loadSupergraph, type Supergraph } from './load-supergraph.js';
export type { References } from './references.js';
export type { StageRequest } from './run-stage.js';
export type { RootFetch, Stage, Stages } from './split-plan.js';
