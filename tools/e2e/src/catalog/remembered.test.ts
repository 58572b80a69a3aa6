import { createTestDatabase } from '@pannier/testing';
import { afterAll, expect, it } from 'vitest';
import { asAdmin, startProductService } from './product-service.js';
import { startStatementLog } from './statement-log.js';

const database = await createTestDatabase();
const log = await startStatementLog(database);
const writer = await startProductService({ PANNIER_VALUE_CACHE: '0' }, database);
const reader = await startProductService({ DATABASE_URL: log.url }, database);
afterAll(async () => {
  await Promise.all([writer.close(), reader.close()]);
  await log.close();
  await database.drop();
});

const PAGE = 'totalCount nodes { title price hidden skus { code price stock available hidden } }';
const QUERY = `query ($hidden: Boolean) {
  products(sort: PRICE_ASC, includeHidden: $hidden) { ${PAGE} }
  categories { products { ${PAGE} } }
}`;

/** The writer caches nothing. The second reading of each is from memory. */
async function expectAgreement() {
  for (const [variables, options] of [[{}], [{}, asAdmin], [{ hidden: true }, asAdmin]]) {
    const expected = await writer.data(QUERY, variables, options);
    for (let run = 0; run < 2; run++) {
      expect(await reader.data(QUERY, variables, options)).toEqual(expected);
    }
  }
}

it('shows each change of a list or a SKU at once, on another replica too', async () => {
  const categoryIds = [await writer.saveCategory('Toys')];
  const { id, skus } = await writer.save({
    categoryIds,
    skus: [{ price: 5, stock: 2 }, { price: 6 }],
  });
  const change = (text) => writer.data(`mutation { ${text} }`, {}, asAdmin);
  const changes = [
    () => writer.save({ title: 'Cheaper', categoryIds }),
    () => change(`setStock(skuId: "${skus[0].id}", stock: 0) { id }`),
    () => database.query('update product.skus set stock = 7'),
    () => database.query(`select product.reserve_stock('o', $1, '{7}', 3500)`, [[skus[0].id]]),
    () =>
      writer.save({
        id,
        skus: [
          { ...skus[1], price: 0.5 },
          { ...skus[0], price: 5, hidden: true },
        ],
      }),
    () => database.query('delete from product.skus where id = $1', [skus[0].id]),
    () => writer.save({ id, hidden: true, skus: [{ ...skus[1], price: 9 }] }),
    () => database.query('delete from product.skus where product_id = $1', [id]),
    () => change(`deleteProduct(id: "${id}")`),
    () => change(`deleteCategory(id: "${categoryIds[0]}")`),
  ];
  await expectAgreement();
  for (const make of changes) {
    await make();
    await expectAgreement();
  }
});

it('reads a page again only once its shop has changed', async () => {
  const countReads = async () =>
    (await log.during(() => reader.data('{ products { nodes { handle } } }'))).filter((text) =>
      text.includes('from products'),
    ).length;
  await writer.save();
  expect([await countReads(), await countReads()]).toEqual([1, 0]);
  await writer.save();
  expect([await countReads(), await countReads()]).toEqual([1, 0]);
});
