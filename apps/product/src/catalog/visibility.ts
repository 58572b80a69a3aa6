import type { Caller } from '@pannier/graphql-server';

/**
 * Loaders and caches hold rows whoever asked for them. This is the one test that stands between a
 * row and a caller, and every way of reading by id goes through it.
 */
export function maySee({ identity }: Caller, row: { readonly hidden: boolean }): boolean {
  return !row.hidden || identity.role === 'admin';
}
