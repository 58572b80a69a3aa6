import DataLoader from 'dataloader';
import Fastify from 'fastify';
import { HOST, readPeerSettings } from '../settings.js';
import { inOrderOf, openPool, serveSubgraph, shopOf } from './subgraph.js';

interface Product {
  id: string;
  images: string[];
}

interface Sku {
  productId: string;
  stock: number | null;
}

interface Context {
  shop: string;
  products: DataLoader<string, Product | null>;
  skusOfProduct: DataLoader<string, Sku[]>;
}

const settings = readPeerSettings();
const query = openPool(settings, 'product');

/** No workload asks for a description, so it is spared that column. */
const SELECT_PRODUCTS = `
  select id, title, price, sku_code as sku, images from products
  where shop_id = $1 and not hidden`;

function createContext(shop: string): Context {
  return {
    shop,
    products: new DataLoader(async (ids) =>
      inOrderOf(ids, await query<Product>(`${SELECT_PRODUCTS} and id = any($2)`, [shop, ids])),
    ),
    skusOfProduct: new DataLoader(async (ids) => {
      const skus = await query<Sku>(
        `select id, product_id as "productId", code, options, price, stock from skus
         where shop_id = $1 and product_id = any($2) and not hidden order by position`,
        [shop, ids],
      );
      const byProduct = new Map(ids.map((id): [string, Sku[]] => [id, []]));
      for (const sku of skus) byProduct.get(sku.productId)?.push(sku);
      return [...byProduct.values()];
    }),
  };
}

/** It reads Pannier's cursors, so that all stacks get the same requests. */
function sequenceIn(cursor: string): unknown {
  return (JSON.parse(Buffer.from(cursor, 'base64url').toString()) as unknown[]).flat().at(-1);
}

const resolvers = {
  Query: {
    async products(
      _root: unknown,
      { first, after }: { first: number; after?: string },
      { shop }: Context,
    ) {
      const rows = await query(`${SELECT_PRODUCTS} and sequence > $2 order by sequence limit $3`, [
        shop,
        after ? sequenceIn(after) : 0,
        first + 1,
      ]);
      return { nodes: rows.slice(0, first), pageInfo: { hasNextPage: rows.length > first } };
    },
  },
  Product: {
    __resolveReference: ({ id }: Product, { products }: Context) => products.load(id),
    thumbnail: ({ images }: Product) => images[0],
    images: ({ images }: Product, { limit }: { limit: number }) =>
      images.slice(0, limit || undefined),
    skus: ({ id }: Product, _args: unknown, { skusOfProduct }: Context) => skusOfProduct.load(id),
  },
  Sku: {
    available: ({ stock }: Sku) => stock === null || stock > 0,
  },
};

const rest = Fastify();

rest.get<{ Params: { id: string } }>('/products/:id', async (request) => {
  const { params } = request;
  const { products, skusOfProduct } = createContext(shopOf(request));
  const [product, skus] = await Promise.all([
    products.load(params.id),
    skusOfProduct.load(params.id),
  ]);
  return { ...product, skus };
});

rest.put<{ Body: unknown[] }>('/reservations', async ({ body }) => {
  const [reservation] = await query(
    'select status, lines from reserve_stock($1, $2, $3, $4, $5)',
    body,
  );
  return reservation;
});

await rest.listen({ host: HOST, port: settings.productRestPort });
await serveSubgraph(settings, resolvers, createContext);
