import path from 'node:path';

import type { Environment } from '@pannier/graphql-server';

/** Where the embedded database and the generated secrets are kept. */
export interface DataFolder {
  path: string;
  /** A folder that the operator named is used or refused, but never replaced by another. */
  isDefault: boolean;
}

export function findDataFolder(environment: Environment): DataFolder {
  const named = environment.PANNIER_DATA_DIR;
  return { path: path.resolve(named || '.pannier'), isDefault: !named };
}
