import type { Draft, SkuDraft } from './draft.js';

export interface Merge {
  merged: Draft;
  /** A message for each field that both changed, by its name in the form. It holds my value. */
  conflicts: Map<string, string>;
}

export function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

/** Lays my changes to `base` over what sales, imports and other admins have made of it since. */
export function merge(base: Draft, mine: Draft, theirs: Draft): Merge {
  const conflicts = new Map<string, string>();

  function mergeFields<Fields extends object>(
    prefix: string,
    old: Fields,
    my: Fields,
    their: Fields,
  ): Fields {
    const fields = { ...their };
    for (const name of Object.keys(their) as (keyof Fields & string)[]) {
      if (isSame(my[name], old[name])) continue;
      fields[name] = my[name];
      if (isSame(their[name], old[name]) || isSame(their[name], my[name])) continue;
      conflicts.set(prefix + name, `Meanwhile this became ${describe(their[name])}.`);
    }
    return fields;
  }

  const skus: SkuDraft[] = [];
  const [oldSkus, mySkus, theirSkus] = [byId(base), byId(mine), byId(theirs)];
  for (const their of theirs.skus) {
    const [old, my] = [oldSkus.get(their.id), mySkus.get(their.id)];
    if (old && my) {
      skus.push(mergeFields(`skus.${skus.length}.`, old, my, their));
    } else if (!old) {
      skus.push(their);
    } else if (!isSame({ ...their, stock: old.stock }, old)) {
      conflicts.set(
        `skus.${skus.length}.price`,
        'You removed this variant, but it was changed meanwhile.',
      );
      skus.push(their);
    }
  }
  for (const my of mine.skus) {
    if (theirSkus.has(my.id) || (my.id && isSame(my, oldSkus.get(my.id)))) continue;
    if (my.id)
      conflicts.set(
        `skus.${skus.length}.price`,
        'This variant was removed meanwhile. Saving brings it back.',
      );
    skus.push({ ...my, id: null });
  }

  const lists = {
    skus,
    images: mergeList(base.images, mine.images, theirs.images),
    categoryIds: mergeList(base.categoryIds, mine.categoryIds, theirs.categoryIds),
  };
  const merged = mergeFields(
    '',
    { ...base, ...lists },
    { ...mine, ...lists },
    { ...theirs, ...lists },
  );
  return { merged, conflicts };
}

function byId({ skus }: Draft): Map<string | null, SkuDraft> {
  return new Map(skus.map((sku) => [sku.id, sku]));
}

/** Has what either added and neither removed, in my order if I changed anything. */
function mergeList(base: string[], mine: string[], theirs: string[]): string[] {
  if (isSame(mine, base)) return theirs;
  const all = [...new Set([...mine, ...theirs])];
  return all.filter(
    (item) => !base.includes(item) || (mine.includes(item) && theirs.includes(item)),
  );
}

function describe(value: unknown): string {
  if (value === null) return 'empty';
  const parts = Array.isArray(value)
    ? value.map((pair: object) => Object.values(pair).join(': '))
    : [value as string];
  return `“${parts.join(', ').replace(/(?<=^.{200}).+/su, '…')}”`;
}
