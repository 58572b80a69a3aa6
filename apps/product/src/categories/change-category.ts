import { bounds } from '@pannier/catalog-files';
import { checkInput, filledText, refuseField, requireAdmin } from '@pannier/graphql-server';
import { z } from 'zod';
import { createId } from '../catalog/create-id.js';
import type { Context } from '../context.js';
import { requireCategories } from './require-categories.js';
import { type Category, findCategoryByName, removeCategory, writeCategory } from './store.js';

const categoryRules = z.object({
  id: z.string().nullish(),
  name: filledText(bounds.categoryNameLength),
});

export async function saveCategory(context: Context, given: unknown): Promise<Category> {
  requireAdmin(context.caller.identity, 'save a category');
  const { id, name } = checkInput(categoryRules, given, 'input');
  const category = { id: id ?? createId(), name };
  await context.changeCatalog(async (transaction) => {
    if (id != null) await requireCategories(transaction, [id]);
    const namesake = await findCategoryByName(transaction, name);
    if (namesake !== undefined && namesake.id !== id) {
      throw refuseField('input.name', `is "${name}", which another category has`);
    }
    await writeCategory(transaction, category);
    return [];
  });
  return category;
}

export async function deleteCategory(context: Context, id: string): Promise<true> {
  requireAdmin(context.caller.identity, 'delete a category');
  await context.changeCatalog(async (transaction) => {
    await requireCategories(transaction, [id]);
    return removeCategory(transaction, id);
  });
  return true;
}
