import { requireAdmin } from '@pannier/graphql-server';
import { isId } from '../../catalog/create-id.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { startImport } from './start-import.js';
import { readImport, readLatestImport } from './store.js';

export const resolvers = {
  Query: {
    async import(_root, { id }, context) {
      requireAdmin(context.caller.identity, 'see imports');
      return isId(id) ? readImport(context, id) : null;
    },
    latestImport(_root, _arguments, context) {
      requireAdmin(context.caller.identity, 'see imports');
      return readLatestImport(context);
    },
  },
  Mutation: {
    startImport(_root, { id, dryRun, options }, context) {
      requireAdmin(context.caller.identity, 'import a catalog');
      return startImport(context, id, dryRun, options);
    },
  },
} satisfies Resolvers;
