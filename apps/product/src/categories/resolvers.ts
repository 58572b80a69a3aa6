import type { Resolvers } from '../generated/resolvers.js';
import { loadById } from '../loaders.js';
import { categoryIdOf } from '../products/fields.js';
import { deleteCategory, saveCategory } from './change-category.js';
import { ancestorNamesOf, labelOf, parentNameOf } from './names.js';
import { readAllCategories, readCategories, readCategoriesByName, readChildren } from './store.js';
import { readCategoryMenu } from './tree.js';

const loadCategory = loadById('categories', readCategories);
const loadByName = loadById('categoriesByName', readCategoriesByName);
const loadChildren = loadById('childCategories', readChildren);

export const resolvers = {
  Query: {
    category: (_root, { id }, context) => loadCategory(context, id),
    categories: (_root, _arguments, context) => readAllCategories(context),
    categoryMenu: (_root, { openId }, context) => readCategoryMenu(context, openId),
  },
  Mutation: {
    saveCategory: (_root, { input }, context) => saveCategory(context, input),
    deleteCategory: (_root, { id }, context) => deleteCategory(context, id),
  },
  Category: {
    label: ({ name }) => labelOf(name),
    parent({ name }, _arguments, context) {
      const parentName = parentNameOf(name);
      return parentName === undefined ? null : loadByName(context, parentName);
    },
    async ancestors({ name }, _arguments, context) {
      const found = await Promise.all(ancestorNamesOf(name).map((one) => loadByName(context, one)));
      return found.filter((category) => category !== null);
    },
    children: async ({ name }, _arguments, context) => (await loadChildren(context, name)) ?? [],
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
