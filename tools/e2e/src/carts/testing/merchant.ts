import { randomUUID } from 'node:crypto';
import { type Client, testToken } from '../../harness/index.js';
import { Shopper, type Variant } from './shopper.js';

interface Units {
  stock: number | null;
  held: number;
}

interface SavedProduct {
  id: string;
  skus: (Units & { id: string })[];
}

/** An admin, who also looks after the catalog. */
export class Merchant extends Shopper {
  static async of(client: Client): Promise<Merchant> {
    return new Merchant(client, await testToken({ admin: true, expiresInSeconds: 86_400 }));
  }

  /** Makes a product with one SKU, which costs 10 unless `sku` says otherwise. */
  async list(sku: object = {}, product: object = {}): Promise<Required<Variant>> {
    return (await this.listVariants([sku], product))[0] as Required<Variant>;
  }

  async listVariants(skus: object[], product: object = {}): Promise<Required<Variant>[]> {
    const saved = await this.#save({
      handle: randomUUID(),
      ...product,
      skus: skus.map((sku) => ({ price: 10, ...sku })),
    });
    return saved.skus.map(({ id }) => ({ productId: saved.id, skuId: id }));
  }

  /** Leaves the product with this SKU alone. */
  async change({ productId, skuId }: Variant, sku: object, product: object = {}): Promise<void> {
    await this.#save({ id: productId, ...product, skus: [{ id: skuId, price: 10, ...sku }] });
  }

  async remove({ productId }: Variant): Promise<void> {
    await this.ask('mutation ($productId: ID!) { deleteProduct(id: $productId) }', { productId });
  }

  /** `kind` is the end of a mutation's name, such as `TaxRate`. Gives the id. */
  async set(kind: string, input: object): Promise<string> {
    const mutation = `mutation ($input: ${kind}Input!) { save${kind}(input: $input) { id } }`;
    return (await this.ask<{ id: string }>(mutation, { input })).id;
  }

  async stockOf(variant: Variant): Promise<number | null | undefined> {
    return (await this.unitsOf(variant))?.stock;
  }

  async unitsOf({ productId, skuId }: Variant): Promise<Units | undefined> {
    const { skus } = await this.ask<SavedProduct>(
      'query ($productId: ID!) { product(id: $productId) { skus { id stock held } } }',
      { productId },
    );
    const sku = skus.find(({ id }) => id === skuId);
    return sku && { stock: sku.stock, held: sku.held };
  }

  #save(input: object): Promise<SavedProduct> {
    return this.ask(
      'mutation ($input: ProductInput!) { saveProduct(input: $input) { id skus { id } } }',
      { input: { title: 'Toy', ...input } },
    );
  }
}
