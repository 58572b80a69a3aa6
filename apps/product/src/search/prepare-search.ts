import { bounds } from '@pannier/catalog-files';
import { refuseField } from '@pannier/graphql-server';
import { sql } from 'kysely';
import type { Catalog } from '../catalog/tables.js';
import { type Search, writeSearch } from './query.js';
import { readStems } from './stems.js';
import { tokenize, toToken } from './tokens.js';

/** Each corrected word adds dozens of terms to look for. */
const mostCorrectedWords = 8;
/** A common word is among these, and then its part of the index need not be read. */
const productsToTry = 100;

export interface SearchRequest {
  readonly text: string;
  readonly includeHidden: boolean;
}

/**
 * Corrects typos only if nothing in the shop matches, so that no filter or page changes what a
 * search means. Words that are found alone stay as they are, unless all of them are.
 */
export async function prepareSearch(
  catalog: Catalog,
  { text, includeHidden }: SearchRequest,
): Promise<Search> {
  if (text.length > bounds.titleLength) {
    throw refuseField('search', `is longer than ${bounds.titleLength} characters`);
  }
  const tokens = tokenize(text);
  // Signs alone match nothing.
  if (tokens.length === 0) return { matches: "'-'", ranks: [] };
  const stem = await readStems(catalog.database, tokens);
  const parts = {
    shopId: catalog.shopId,
    tokens,
    whole: toToken(text).joined,
    stem,
    includeHidden,
  };
  const finds = (search: Search): Promise<boolean> => findsAny(catalog, search, includeHidden);

  const exact = writeSearch(parts);
  const isLong = tokens.flatMap(({ words }) => words).length > mostCorrectedWords;
  if (isLong || (await finds(exact))) return exact;
  const unknown = [];
  for (const token of tokens.length > 1 ? tokens : []) {
    const alone = writeSearch({ ...parts, tokens: [token], whole: token.joined });
    if (!(await finds(alone))) unknown.push(token);
  }
  return writeSearch(parts, unknown.length > 0 ? unknown : tokens);
}

async function findsAny(
  { database, shopId }: Catalog,
  { matches }: Search,
  includeHidden: boolean,
): Promise<boolean> {
  const isMatch = sql`terms @@ (select ${matches}::tsquery)`;
  // If the planner saw the `limit 1`, it would hope to meet a match early in a scan of all shops.
  const { rows } = await sql`
    with found as materialized (
      select product_id from (
        select * from product_terms where shop_id = ${shopId}
        order by product_id limit (select ${productsToTry}::integer)
      ) nearby where ${isMatch}
      union all select product_id from product_terms where ${isMatch}
    )
    select from found where ${includeHidden}
      or not (select hidden from products where shop_id = ${shopId} and id = product_id)
    limit 1`.execute(database);
  return rows.length > 0;
}
