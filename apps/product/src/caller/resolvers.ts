import type { Resolvers } from '../generated/resolvers.js';

export const resolvers = {
  Query: {
    caller(_root, _arguments, { caller }) {
      const { role, subject = null, shopId } = caller.identity;
      const isAdmin = role === 'admin';
      if (role === 'guest') return null;
      return { subject, isAdmin, isOperator: isAdmin && shopId === undefined };
    },
  },
} satisfies Resolvers;
