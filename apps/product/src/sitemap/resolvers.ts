import type { Resolvers } from '../generated/resolvers.js';
import { readSitemap } from './store.js';

export const resolvers = {
  Query: { sitemap: (_root, { part }, context) => readSitemap(context, part ?? 1) },
} satisfies Resolvers;
