import { join } from 'node:path';
import { composeSupergraph } from '@pannier/cli/compose';
import { root, updateFile } from './workspace.js';

/** Composes the built-in subgraphs. Schemas that do not compose fail the build. */
export async function generateSupergraph(): Promise<void> {
  await updateFile(
    join(root, 'apps/gateway/src/generated/supergraph.graphql'),
    await composeSupergraph(),
  );
}
