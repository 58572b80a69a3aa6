import type { Resolvers } from '../generated/resolvers.js';
import { reportSales } from './report-sales.js';

export const resolvers = {
  Query: {
    sales: (_root, period, context) => reportSales(context, period),
  },
} satisfies Resolvers;
