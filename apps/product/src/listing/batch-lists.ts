import { defineLoader } from '@pannier/graphql-server';
import { DataLoader } from '@pannier/loader';
import type { Context } from '../context.js';
import type { Lists } from './lists.js';

/** A question about one category's list, or about the whole catalog's when the id is null. */
export interface ListKey<Query> {
  readonly categoryId: string | null;
  readonly query: Query;
}

/** Not shared among requests, so that one's slow search delays no other. */
export function loadByList<Query, Value>(
  name: string,
  read: (context: Context, lists: Lists, query: Query) => Promise<Value[]>,
): (context: Context) => DataLoader<ListKey<Query>, Value, string> {
  return defineLoader(() => (context) => {
    const batch = (keys: readonly ListKey<Query>[]): Promise<Value[]> =>
      batchLists(keys, (lists, query) => read(context, lists, query));
    const instrumentation = context.service.instrumentationFor(context.caller);
    return new DataLoader(batch, {
      name,
      cacheKeyFn: (key) => JSON.stringify(key),
      instrumentation,
    });
  });
}

/** Answers all the keys that differ only in their category with one call of `read`. */
async function batchLists<Query, Answer>(
  keys: readonly ListKey<Query>[],
  read: (lists: Lists, query: Query) => Promise<Answer[]>,
): Promise<Answer[]> {
  const groups = new Map<string, { query: Query; lists: (string | null)[]; places: number[] }>();
  for (const [place, { categoryId, query }] of keys.entries()) {
    const name = JSON.stringify([categoryId === null, query]);
    const group = groups.get(name) ?? { query, lists: [], places: [] };
    group.lists.push(categoryId);
    group.places.push(place);
    groups.set(name, group);
  }

  // One after another, so that a request with a hundred aliases takes one connection and not all.
  const answers: Answer[] = [];
  for (const { query, lists, places } of groups.values()) {
    const found = await read(lists, query);
    for (const [index, place] of places.entries()) answers[place] = found[index] as Answer;
  }
  return answers;
}
