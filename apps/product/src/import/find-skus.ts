import type { OptionPair, SkuUpdate } from '@pannier/catalog-files';
import { sql } from 'kysely';
import type { Catalog } from '../catalog/tables.js';

/** A SKU that a row may mean, with what tells it from others. */
export interface Candidate {
  readonly id: string;
  readonly productId: string;
  readonly code: string;
  readonly options: readonly OptionPair[];
  readonly handle: string;
  readonly title: string;
  /** What imports know its product by. */
  readonly key: string | null;
  /** Whether `--replace` hid its product. */
  readonly isReplaced: boolean;
}

const CONDITIONS = {
  code: sql`sku.code <> '' and lower(sku.code collate "C") = lower(wanted collate "C")`,
  handle: sql`product.handle = wanted`,
};

/** By the value that was asked for. The case of a code's ASCII letters does not count. */
export async function findCandidates(
  catalog: Catalog,
  by: keyof typeof CONDITIONS,
  values: readonly string[],
): Promise<Map<string, Candidate[]>> {
  if (values.length === 0) return new Map();
  const { rows } = await sql<{ wanted: string; skus: Candidate[] | null }>`
    select wanted, (
      select json_agg(found) from (
        select sku.id, sku.product_id as "productId", sku.code, sku.options, product.handle,
          product.title, record.key, coalesce(record.hidden_by_replace, false) as "isReplaced"
        from skus sku
        join products product on product.shop_id = sku.shop_id and product.id = sku.product_id
        left join import_records record
          on record.shop_id = sku.shop_id and record.product_id = product.id
        where sku.shop_id = ${catalog.shopId} and ${CONDITIONS[by]}
      ) found
    ) as skus
    from unnest(${[...new Set(values)]}::text[]) wanted`.execute(catalog.database);
  return new Map(rows.map(({ wanted, skus }) => [wanted, skus ?? []]));
}

/** Gives the SKU of each update, and refuses the rows that name none, or several. */
export async function findSkus(
  catalog: Catalog,
  updates: readonly SkuUpdate[],
): Promise<Map<SkuUpdate, Candidate>> {
  const byCode = await findCandidates(
    catalog,
    'code',
    updates.flatMap(({ code }) => code || []),
  );
  const handles = updates.flatMap(({ code, handle }) => (code ? [] : (handle ?? [])));
  const byHandle = await findCandidates(catalog, 'handle', handles);

  const found = new Map<SkuUpdate, Candidate>();
  for (const update of updates) {
    const { row, code, handle = '' } = update;
    const named =
      byCode.get(code) ?? byHandle.get(handle)?.filter((sku) => hasOptions(sku, update));
    const skus = narrow(named ?? [], update);
    if (skus[0] && skus.length === 1) found.set(update, skus[0]);
    else row.refuse('sku', explain(update, skus));
  }
  return found;
}

/** Each test counts only if some SKU passes it. */
function narrow(skus: readonly Candidate[], update: SkuUpdate): readonly Candidate[] {
  const tests: ((sku: Candidate) => boolean)[] = [
    ({ handle }) => handle === update.handle,
    ({ isReplaced }) => !isReplaced,
    ({ code }) => code === update.code,
    (sku) => hasOptions(sku, update),
  ];
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), skus);
}

function hasOptions({ options }: Candidate, { optionValues }: SkuUpdate): boolean {
  const spell = (values: readonly string[]): string => values.join('\0').toLowerCase();
  return !optionValues || spell(optionValues) === spell(options.map(({ value }) => value));
}

function explain({ code, handle }: SkuUpdate, skus: readonly Candidate[]): string {
  if (!code && !handle) return 'The code is empty.';
  const what = code ? `the code "${code}"` : `the handle "${handle}" and these options`;
  if (skus.length === 0) return `No SKU in the shop has ${what}.`;
  const titles = [...new Set(skus.map(({ title }) => `"${title}"`))].slice(0, 3);
  return `${skus.length} SKUs have ${what}, as in ${titles.join(' and ')}. Each needs a code of its own.`;
}
