import { ROUTES, type Theme } from '@pannier/pages';
import type { Context } from 'liquidjs';

const ROUTE = '/products/:handle';
const FIND_PRODUCT = `query FindProduct($handle: String!) { productByHandle(handle: $handle) { id } }`;

/** An alias and not a page, so that it leads to a shop's own `/p/:id` too. */
export const productAliases: Theme['aliases'] = [
  {
    route: ROUTE,
    target: '/p/:id',
    async resolve(visit, { handle }) {
      const data = await visit.run<{ productByHandle: { id: string } | null }>(FIND_PRODUCT, {
        handle,
      });
      return data.productByHandle?.id;
    },
  },
];

/** `{{ product | product_path }}`. It is by id where a shop's own page has taken the other route. */
export function productPath(
  this: { context: Context },
  product: { id: string; handle?: string } | null | undefined,
): string {
  if (!product) return '';
  const routes = (this.context.globals as { [ROUTES]?: Set<string> })[ROUTES];
  return product.handle && routes?.has(ROUTE)
    ? `/products/${encodeURIComponent(product.handle)}`
    : `/p/${encodeURIComponent(product.id)}`;
}
