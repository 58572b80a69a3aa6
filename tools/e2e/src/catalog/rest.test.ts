import { afterAll, beforeAll, expect, it } from 'vitest';
import { DEMO_PRODUCT_IDS } from '../harness/index.js';
import { type ProductService, startProductService } from './product-service.js';

const [train, rings] = DEMO_PRODUCT_IDS;

let service: ProductService;
beforeAll(async () => void (service = await startProductService({ PANNIER_DEMO: '1' })));
afterAll(() => service.close());

it('gives one product as GraphQL does', async () => {
  const { product } = await service.data<{ product: object }>(`{ product(id: "${train}") {
    id handle title description price sku thumbnail images hidden categoryId taxClass
    skus { id code options { key value } price compareAtPrice stock sellsPastZero hidden available }
  } }`);
  expect(await service.get(`/products/${train}`)).toEqual({
    status: 200,
    body: { ...product, categoryIds: [expect.any(String), expect.any(String)] },
  });
});

it('gives the fields asked for, in the order of the ids, once each and without the unknown', async () => {
  const path = `/products?ids=${rings},unknown,%00,${train},${rings}&include=title,price`;
  expect((await service.get(path)).body).toEqual({
    currency: 'USD',
    products: [
      { id: rings, title: 'Rainbow Stacking Rings', price: 12.99 },
      { id: train, title: 'Wooden Steam Train', price: 26.99 },
    ],
  });
});

it('takes 250 ids, and no more', async () => {
  const ids = (count: number): string =>
    Array.from({ length: count }, (_, index) => String(index).padStart(24, '0')).join('%2C');
  expect((await service.get(`/products?ids=${ids(250)}`)).status).toBe(200);
  expect((await service.get(`/products?ids=${ids(251)}`)).status).toBe(400);
});

it.each([
  ['/products', 400, 'BAD_USER_INPUT'],
  ['/products?ids=', 400, 'BAD_USER_INPUT'],
  [`/products?ids=${train}&include=colour`, 400, 'BAD_USER_INPUT'],
  [`/products/${train}?include=constructor`, 400, 'BAD_USER_INPUT'],
  ['/products/unknown', 404, 'NOT_FOUND'],
  ['/products/a%00b', 404, 'NOT_FOUND'],
])('answers %s with %i', async (path, status, code) => {
  expect(await service.get(path)).toMatchObject({
    status,
    body: { errors: [{ extensions: { code } }] },
  });
});
