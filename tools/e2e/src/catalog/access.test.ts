import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { RequestOptions } from '../harness/index.js';
import {
  asAdmin,
  asCustomer,
  codesOf,
  type ProductService,
  type SavedProduct,
  startProductService,
} from './product-service.js';

let service: ProductService;
let secret: SavedProduct;
let mixed: SavedProduct;

beforeAll(async () => {
  service = await startProductService();
  const categoryIds = [await service.saveCategory('All')];
  secret = await service.save({ title: 'Secret', hidden: true, categoryIds });
  mixed = await service.save({
    title: 'Mixed',
    categoryIds,
    skus: [
      { code: 'hidden', price: 1, hidden: true },
      { code: 'shown', price: 2 },
    ],
  });
});
afterAll(() => service.close());

async function readEntities(options: RequestOptions): Promise<unknown> {
  const representations = [
    { __typename: 'Product', id: secret.id },
    ...[...secret.skus, ...mixed.skus].map(({ id }) => ({ __typename: 'Sku', id })),
    { __typename: 'Product', id: 'no such id' },
  ];
  const query = `query ($representations: [_Any!]!) {
    _entities(representations: $representations) {
      ... on Product { title skus { available } } ... on Sku { available }
    } }`;
  return (await service.data(query, { representations }, options))._entities;
}

describe.each([
  ['a guest', {}, 'UNAUTHENTICATED'],
  ['a customer', asCustomer, 'FORBIDDEN'],
])('%s', (_name, options, code) => {
  it('sees nothing hidden, even after an admin has read it', async () => {
    const query = `{
      secret: product(id: "${secret.id}") { title }
      mixed: product(id: "${mixed.id}") { price sku skus { code } }
      products { totalCount nodes { title } }
      found: products(search: "secret") { totalCount nodes { title } }
      categories { products { totalCount nodes { title } } } }`;
    await service.data(query, {}, asAdmin);
    const visible = { totalCount: 1, nodes: [{ title: 'Mixed' }] };
    expect(await service.data(query, {}, options)).toEqual({
      secret: null,
      mixed: { price: 2, sku: 'shown', skus: [{ code: 'shown' }] },
      products: visible,
      found: { totalCount: 0, nodes: [] },
      categories: [{ products: visible }],
    });
  });

  it('gets nothing hidden through _entities, while admins ask at the same time', async () => {
    const [forAdmin, forOther] = await Promise.all([readEntities(asAdmin), readEntities(options)]);
    const [no, yes] = [{ available: false }, { available: true }];
    expect(forAdmin).toEqual([{ title: 'Secret', skus: [no] }, no, no, yes, null]);
    expect(forOther).toEqual([null, null, null, yes, null]);
  });

  it('gets nothing hidden through REST', async () => {
    expect((await service.get(`/products/${secret.id}`, asAdmin)).status).toBe(200);
    expect((await service.get(`/products/${secret.id}`, options)).status).toBe(404);
    const { body } = await service.get(`/products?ids=${secret.id},${mixed.id}`, options);
    expect(body).toMatchObject({ products: [{ id: mixed.id, skus: [{ code: 'shown' }] }] });
  });

  it.each([
    '{ products(includeHidden: true) { totalCount } }',
    'mutation { saveProduct(input: { title: "", skus: [] }) { id } }',
    'mutation { deleteProduct(id: "a") }',
    'mutation { saveCategory(input: { name: "A" }) { id } }',
    'mutation { deleteCategory(id: "a") }',
    'mutation { setStock(skuId: "a", stock: 1) { id } }',
  ])('is refused %s', async (operation) => {
    expect(codesOf(await service.query(operation, {}, options))).toEqual([code]);
  });
});

it('does not take a bad token for a guest', async () => {
  const options = { token: `${asAdmin.token}x` };
  expect(codesOf(await service.query('{ shop { name } }', {}, options))).toEqual([
    'UNAUTHENTICATED',
  ]);
  expect((await service.get(`/products/${mixed.id}`, options)).status).toBe(401);
});
