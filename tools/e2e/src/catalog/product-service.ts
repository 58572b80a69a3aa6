import { buildProductService, readProductSettings } from '@pannier/product';
import { createTestDatabase, type TestDatabase } from '@pannier/testing';
import {
  type Answer,
  type Client,
  createClient,
  type Environment,
  type RequestOptions,
  testEnvironment,
  testToken,
} from '../harness/index.js';

export const asAdmin = { token: await testToken({ admin: true }) };
export const asCustomer = { token: await testToken() };

export interface SavedProduct {
  id: string;
  skus: { id: string }[];
}

export interface ProductService extends Client {
  readonly database: TestDatabase;
  /** Saves a product as an admin. It has a title and one SKU unless `input` says otherwise. */
  save(input?: object): Promise<SavedProduct>;
  saveCategory(name: string): Promise<string>;
  get(path: string, options?: RequestOptions): Promise<{ status: number; body: unknown }>;
  close(): Promise<void>;
}

export const SAVE_PRODUCT = `
  mutation ($input: ProductInput!) { saveProduct(input: $input) { id skus { id } } }`;

/** Starts the product service alone, with no products. Given a database, it is a replica. */
export async function startProductService(
  env: Environment = {},
  shared?: TestDatabase,
): Promise<ProductService> {
  const database = shared ?? (await createTestDatabase());
  const app = await buildProductService(
    readProductSettings(testEnvironment({ DATABASE_URL: database.url, PANNIER_DEMO: '0', ...env })),
  );
  const client = createClient(await app.listen({ host: '127.0.0.1', port: 0 }));
  return {
    ...client,
    database,
    async save(changes) {
      const input = { title: 'Toy', skus: [{ price: 1 }], ...changes };
      const data = await client.data<{ saveProduct: SavedProduct }>(
        SAVE_PRODUCT,
        { input },
        asAdmin,
      );
      return data.saveProduct;
    },
    async saveCategory(name) {
      const data = await client.data<{ saveCategory: { id: string } }>(
        'mutation ($name: String!) { saveCategory(input: { name: $name }) { id } }',
        { name },
        asAdmin,
      );
      return data.saveCategory.id;
    },
    async get(path, { token, headers } = {}) {
      const response = await fetch(client.url + path, {
        headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
      });
      return { status: response.status, body: await response.json() };
    },
    async close() {
      await app.close();
      if (!shared) await database.drop();
    },
  };
}

export function codesOf({ errors = [] }: Answer): unknown[] {
  return errors.map(({ extensions }) => extensions?.code);
}
