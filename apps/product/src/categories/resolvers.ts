import type { Resolvers } from '../generated/resolvers.js';
import { categoryIdOf } from '../products/fields.js';
import { deleteCategory, saveCategory } from './change-category.js';
import { readAllCategories } from './store.js';

export const categoryResolvers: Resolvers = {
  Query: {
    category: (_root, { id }, { loaders }) => loaders.categories.load(id),
    categories: (_root, _arguments, { database }) => readAllCategories(database),
  },
  Mutation: {
    saveCategory: (_root, { input }, context) => saveCategory(context, input),
    deleteCategory: (_root, { id }, context) => deleteCategory(context, id),
  },
  Product: {
    category(product, _arguments, { loaders }) {
      const id = categoryIdOf(product);
      return id === null ? null : loaders.categories.load(id);
    },
    async categories({ categoryIds }, _arguments, { loaders }) {
      const categories = await loaders.categories.loadAll(categoryIds);
      return categories.filter((category) => category !== null);
    },
  },
};
