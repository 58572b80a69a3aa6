import type { Resolvers } from '../generated/resolvers.js';
import { loadById } from '../loaders.js';
import { categoryIdOf } from '../products/fields.js';
import { deleteCategory, saveCategory } from './change-category.js';
import { readAllCategories, readCategories } from './store.js';

const loadCategory = loadById('categories', readCategories);

export const resolvers = {
  Query: {
    category: (_root, { id }, context) => loadCategory(context, id),
    categories: (_root, _arguments, context) => readAllCategories(context),
  },
  Mutation: {
    saveCategory: (_root, { input }, context) => saveCategory(context, input),
    deleteCategory: (_root, { id }, context) => deleteCategory(context, id),
  },
  Product: {
    category(product, _arguments, context) {
      const id = categoryIdOf(product);
      return id === null ? null : loadCategory(context, id);
    },
    async categories({ categoryIds }, _arguments, context) {
      const categories = await Promise.all(categoryIds.map((id) => loadCategory(context, id)));
      return categories.filter((category) => category !== null);
    },
  },
} satisfies Resolvers;
