import { bounds } from '@pannier/catalog-files';
import { checkInput, filledText, refuseField, requireAdmin } from '@pannier/graphql-server';
import { z } from 'zod';
import { createId } from '../catalog/create-id.js';
import type { Catalog } from '../catalog/tables.js';
import type { Context } from '../context.js';
import { ancestorNamesOf } from './names.js';
import { requireCategories } from './require-categories.js';
import {
  type Category,
  findCategoriesByName,
  insertCategories,
  readDescendants,
  removeCategory,
  removeSpentStandIns,
  renameCategories,
  writeCategory,
} from './store.js';

const categoryRules = z.object({
  id: z.string().nullish(),
  name: filledText(bounds.categoryNameLength),
});

export async function saveCategory(context: Context, given: unknown): Promise<Category> {
  requireAdmin(context.caller.identity, 'save a category');
  const { id, name } = checkInput(categoryRules, given, 'input');
  const category = { id: id ?? createId(), name };
  await context.changeCatalog(async (transaction) => {
    if (id == null) category.id = (await findPlaceholders(transaction, [name]))[0] ?? category.id;
    const names = id == null ? [name] : await rename(transaction, category);
    await writeCategory(transaction, category);
    const ancestors = [...new Set(names.flatMap(ancestorNamesOf))];
    await insertCategories(
      transaction,
      ancestors.map((ancestor) => ({ id: createId(), name: ancestor, origin: 'ANCESTOR' })),
    );
    if (id != null) await removeSpentStandIns(transaction);
    return [];
  });
  return category;
}

/** Takes all that is below the category along, and gives the new names. */
async function rename(transaction: Catalog, { id, name }: Category): Promise<string[]> {
  const [old] = (await requireCategories(transaction, [id])) as [Category];
  const moved = [old, ...(await readDescendants(transaction, old.name))].map((category) => ({
    id: category.id,
    name: name + category.name.slice(old.name.length),
  }));
  const names = moved.map((category) => category.name);
  const longest = bounds.categoryNameLength;
  if (names.some((one) => one.length > longest)) {
    throw refuseField('input.name', `would make a name below it longer than ${longest} characters`);
  }
  const movedIds = new Set(moved.map((category) => category.id));
  for (const placeholder of await findPlaceholders(transaction, names, movedIds)) {
    await removeCategory(transaction, placeholder);
  }
  await renameCategories(transaction, moved);
  return names;
}

/**
 * The ids of the placeholders that have these names. They give way, so that parents may be made or
 * renamed after their children. Any other category with such a name is refused.
 */
async function findPlaceholders(
  transaction: Catalog,
  names: readonly string[],
  exceptIds?: ReadonlySet<string>,
): Promise<string[]> {
  const namesakes = await findCategoriesByName(transaction, names);
  const others = namesakes.filter(({ id }) => !exceptIds?.has(id));
  const taken = others.find(({ isPlaceholder }) => !isPlaceholder);
  if (taken) {
    const verb = taken.name === names[0] ? 'is' : 'would give a category below it the name';
    throw refuseField('input.name', `${verb} "${taken.name}", which another category has`);
  }
  return others.map(({ id }) => id);
}

/** Its children keep their names, and so an empty parent stands in while there are any. */
export async function deleteCategory(context: Context, id: string): Promise<true> {
  requireAdmin(context.caller.identity, 'delete a category');
  await context.changeCatalog(async (transaction) => {
    const [{ name }] = (await requireCategories(transaction, [id])) as [Category];
    const productIds = await removeCategory(transaction, id);
    await insertCategories(transaction, [{ id: createId(), name, origin: 'STAND_IN' }]);
    await removeSpentStandIns(transaction);
    return productIds;
  });
  return true;
}
