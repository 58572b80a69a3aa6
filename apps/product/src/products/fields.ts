import { type Product, type ProductField, productFields } from './store.js';

/** For each stored field, the fields of the API that need it besides the one of the same name. */
const madeFrom: Partial<Record<ProductField, readonly string[]>> = {
  images: ['thumbnail'],
  categoryIds: ['categoryId', 'category', 'categories'],
};

/** A place in a document always gives the same set, so this is worked out once for each. */
const known = new WeakMap<ReadonlySet<string>, readonly ProductField[]>();

/** What must be read to answer these fields of a product. */
export function fieldsBehind(selected: ReadonlySet<string>): readonly ProductField[] {
  let fields = known.get(selected);
  if (fields === undefined) {
    fields = productFields.filter(
      (field) => selected.has(field) || madeFrom[field]?.some((name) => selected.has(name)),
    );
    known.set(selected, fields);
  }
  return fields;
}

export function thumbnailOf({ images }: Product): string | null {
  return images[0] ?? null;
}

export function categoryIdOf({ categoryIds }: Product): string | null {
  return categoryIds[0] ?? null;
}
