/** Where a render's globals hold the set of all routes, for a filter that writes links. */
export const ROUTES = Symbol('routes');

/** `/p/:id` and `/p/:productId` are one route. */
export function isSameRoute(one: string, other: string): boolean {
  return one.replace(/:\w+/g, ':') === other.replace(/:\w+/g, ':');
}
