import { selectedFields } from '@pannier/graphql-server';
import type { GraphQLResolveInfo } from 'graphql';
import type { Resolvers } from '../generated/resolvers.js';
import { fieldsBehind } from '../products/fields.js';
import { preloadSkus } from '../skus/preload-skus.js';
import { countLoader, facetLoader, listProducts } from './list-products.js';

export const resolvers = {
  Query: {
    async products(_root, request, context, info) {
      const page = await listProducts(context, request, fieldsBehind(selectedOnNodes(info)));
      if (selectedOnNodes(info).has('skus')) await preloadSkus(context, page.nodes);
      return page;
    },
  },
  Category: {
    products: ({ id }, request, context, info) =>
      listProducts(context, { ...request, categoryId: id }, fieldsBehind(selectedOnNodes(info))),
  },
  ProductConnection: {
    totalCount: ({ list }, _arguments, context) => countLoader(context).load(list),
    facets: ({ list }, _arguments, context) => facetLoader(context).load(list),
  },
} satisfies Resolvers;

function selectedOnNodes(info: GraphQLResolveInfo): ReadonlySet<string> {
  return selectedFields(info, 'nodes', 'edges.node');
}
