// The cart query with no gateway: the same two subgraph calls for each request, and a join.
import Fastify from 'fastify';
import { Pool } from 'undici';
import { HOST, readPeerSettings } from './settings.js';

const CART_QUERY = `query($id: ID!) {
  cart(id: $id) { items { product { __typename id } quantity total } subTotal }
}`;
const PRODUCTS_QUERY = `query($representations: [_Any!]!) {
  _entities(representations: $representations) { ... on Product { title price sku images(limit: 1) } }
}`;

interface Cart {
  items: { product: unknown }[];
}

const { port, productUrl, cartUrl } = readPeerSettings();
const products = new Pool(productUrl);
const carts = new Pool(cartUrl);

async function ask<Data>(subgraph: Pool, operation: object, authorization?: string): Promise<Data> {
  const { body } = await subgraph.request({
    method: 'POST',
    path: '/graphql',
    headers: { 'content-type': 'application/json', authorization },
    body: JSON.stringify(operation),
  });
  return ((await body.json()) as { data: Data }).data;
}

const app = Fastify();

app.post<{ Body: { variables: object } }>('/graphql', async ({ body, headers }) => {
  const { cart } = await ask<{ cart: Cart }>(
    carts,
    { query: CART_QUERY, variables: body.variables },
    headers.authorization,
  );
  const representations = cart.items.map((item) => item.product);
  const { _entities } = await ask<{ _entities: unknown[] }>(
    products,
    { query: PRODUCTS_QUERY, variables: { representations } },
    headers.authorization,
  );
  cart.items.forEach((item, index) => (item.product = _entities[index]));
  return { data: { cart } };
});

await app.listen({ host: HOST, port });
