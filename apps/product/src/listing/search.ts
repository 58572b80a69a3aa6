import { bounds, toWords } from '@pannier/catalog-files';
import { refuseField } from '@pannier/graphql-server';
import { type RawBuilder, sql } from 'kysely';
import { longestTitleWords } from '../catalog/derived-columns.js';

/** Each costs a walk through the index, and the longest few leave little for the rest to rule out. */
const mostIndexedWords = 6;

/** Undefined for a blank search, which filters nothing. Signs alone give no word, and match nothing. */
export function readSearch(search: string | null | undefined): string[] | undefined {
  if (!search?.trim()) return undefined;
  if (search.length > bounds.titleLength) {
    throw refuseField('search', `is longer than ${bounds.titleLength} characters`);
  }
  return [...new Set(toWords(search).map((word) => word.slice(0, longestTitleWords)))];
}

/** Tests one row. Words hold only letters and digits, so nothing needs escaping here or below. */
export function hasWords(words: readonly string[]): RawBuilder<boolean> {
  if (words.length === 0) return sql`false`;
  return sql`' ' || title_words like all(${words.map((word) => `% ${word}%`)})`;
}

/**
 * The products that match, found through the word index. The planner guesses badly at prefixes and
 * would sometimes walk the table instead, so it is shown neither the words nor, thanks to
 * `offset 0`, the conditions and the order of the statement around this one.
 */
export function productsWithWords(shopId: string, words: readonly string[]): RawBuilder<unknown> {
  const prefixes = words
    .toSorted((left, right) => right.length - left.length)
    .slice(0, mostIndexedWords)
    .map((word) => `'${shopId}:${word}':*`);
  return sql`(
    select * from (
      select shop_id, id, hidden, category_ids, sequence, title_words, price from products
      where array_to_tsvector(
        string_to_array(shop_id || ':' || replace(title_words, ' ', ' ' || shop_id || ':'), ' ')
      ) @@ (select ${prefixes.join(' & ')}::tsquery)
      offset 0
    ) candidate where shop_id = ${shopId} and ${hasWords(words)}
  )`;
}
