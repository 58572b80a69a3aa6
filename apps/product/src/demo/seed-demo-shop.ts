import { toHandle } from '@pannier/catalog-files';
import { DEFAULT_SHOP } from '@pannier/graphql-server';
import type { Amount, Currency } from '@pannier/money';
import { refreshCategoryListings } from '../catalog/category-listings.js';
import { deriveColumns } from '../catalog/derived-columns.js';
import type { CatalogSql } from '../catalog/tables.js';
import { refreshSearch } from '../search/refresh.js';
import { readToyShop, type Toy } from './toy-shop.js';

/** Fills the default shop's empty catalog with the toy shop. */
export async function seedDemoShop(transaction: CatalogSql, currency: Currency): Promise<void> {
  const { categories, toys } = await readToyShop();
  await transaction
    .insertInto('categories')
    .values(categories.map((category) => ({ shop_id: DEFAULT_SHOP, ...category })))
    .execute();
  const idsByName = new Map(categories.map(({ id, name }) => [name, id]));
  for (const toy of toys) {
    const categoryIds = toy.categories.flatMap((name) => idsByName.get(name) ?? []);
    await insertToy(transaction, toy, categoryIds, currency);
  }
  const catalog = { database: transaction, shopId: DEFAULT_SHOP };
  await refreshCategoryListings(catalog, 'everything');
  await refreshSearch(catalog, 'everything');
}

async function insertToy(
  transaction: CatalogSql,
  toy: Toy,
  categoryIds: string[],
  currency: Currency,
): Promise<void> {
  const skus = toy.skus.map((sku, position) => ({
    shop_id: DEFAULT_SHOP,
    id: toSkuId(toy.id, position),
    product_id: toy.id,
    position,
    code: sku.code,
    options: JSON.stringify(
      Object.entries(sku.options ?? {}).map(([key, value]) => ({ key, value })),
    ),
    price: toAmount(sku.price, currency),
    compare_at_price: sku.compareAtPrice ? toAmount(sku.compareAtPrice, currency) : null,
    stock: sku.stock ?? null,
    image: findPicture(toy, sku.options?.Colour),
    hidden: false,
  }));
  await transaction
    .insertInto('products')
    .values({
      shop_id: DEFAULT_SHOP,
      id: toy.id,
      handle: toHandle(toy.title),
      title: toy.title,
      description: `<p>${toy.story}</p><ul><li>${toy.facts.join('</li><li>')}</li></ul>`,
      images: toy.pictures.map((name) => `/demo/${name}.svg`),
      category_ids: categoryIds,
      ...deriveColumns(toy.title, skus),
    })
    .execute();
  await transaction.insertInto('skus').values(skus).execute();
}

/** The picture `car-red` shows the colour Red. */
function findPicture({ pictures }: Toy, colour: string | undefined): string | null {
  const name = colour && pictures.find((one) => one.endsWith(`-${colour.toLowerCase()}`));
  return name ? `/demo/${name}.svg` : null;
}

/** The cart service seeds the demo cart by itself, so a SKU's id must be known beforehand. */
function toSkuId(productId: string, position: number): string {
  return `5c0${position + 1}${productId.slice(4)}`;
}

/** A currency without decimals takes the hundredths as they are: 26.99 becomes 2699 yen. */
function toAmount(hundredths: number, { decimals }: Currency): Amount {
  return hundredths * 10 ** Math.max(decimals - 2, 0);
}
