import type { Catalog } from '../catalog/tables.js';
import { ancestorNamesOf, parentNameOf } from './names.js';
import { type Category, readCategoryUse } from './store.js';

/** A tree with more categories than this is folded. */
const mostUnfolded = 30;

/** The categories with a visible product in or below them, and `keptId`, each before its children. */
export async function readCategoryTree(
  catalog: Catalog,
  keptId?: string | null,
): Promise<Category[]> {
  const all = await readCategoryUse(catalog, 'visible');
  const shown = withAncestors(all.filter(({ id, isFilled }) => isFilled || id === keptId));
  const children = new Map(all.map(({ name }): [string, Category[]] => [name, []]));
  const top: Category[] = [];
  for (const category of all.filter(({ name }) => shown.has(name))) {
    (children.get(parentNameOf(category.name) ?? '') ?? top).push(category);
  }
  const flatten = (level: readonly Category[] = []): Category[] =>
    level.flatMap((category) => [category, ...flatten(children.get(category.name))]);
  return flatten(top);
}

/** A large tree shows only its top, and the children of `openId` and of its ancestors. */
export async function readCategoryMenu(
  catalog: Catalog,
  openId: string | null | undefined,
): Promise<Category[]> {
  const tree = await readCategoryTree(catalog, openId);
  if (tree.length <= mostUnfolded) return tree;
  const open = withAncestors(tree.filter(({ id }) => id === openId));
  return tree.filter(({ name }) => ancestorNamesOf(name).every((above) => open.has(above)));
}

/** The names of these categories and of all above them. */
export function withAncestors(categories: readonly Category[]): Set<string> {
  return new Set(categories.flatMap(({ name }) => [name, ...ancestorNamesOf(name)]));
}
