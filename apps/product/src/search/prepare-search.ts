import { bounds } from '@pannier/catalog-files';
import { refuseField } from '@pannier/graphql-server';
import { sql } from 'kysely';
import type { Catalog } from '../catalog/tables.js';
import { type Search, writeSearch } from './query.js';
import { readStems } from './stems.js';
import { formsOf, type Token, tokenize, toToken } from './tokens.js';
import { spellingsNear } from './typos.js';

/** Each adds a dozen terms to look for, and a `tsquery` holds a megabyte. */
const mostCorrectedLetters = 40;
/** For descriptions, each word adds hundreds. */
const mostSpeltOutWords = 2;
const filler = /^(and|for|of|the|with)$/;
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
  const typed = tokenize(text);
  const telling = typed.filter(({ joined }) => !filler.test(joined));
  const tokens = telling.length > 0 ? telling : typed;
  // Signs alone match nothing.
  if (tokens.length === 0) return { matches: "'-'", ranks: [] };
  const stem = await readStems(catalog.database, tokens.flatMap(formsOf));
  const parts = {
    shopId: catalog.shopId,
    tokens,
    whole: toToken(text).joined,
    stem,
    includeHidden,
  };
  const finds = (search: Search): Promise<boolean> => findsAny(catalog, search, includeHidden);

  const exact = writeSearch(parts);
  if (parts.whole.length > mostCorrectedLetters || (await finds(exact))) return exact;
  const unknown: Token[] = [];
  for (const token of tokens) {
    const alone = writeSearch({ ...parts, tokens: [token], whole: token.joined });
    if (tokens.length === 1 || !(await finds(alone))) unknown.push(token);
  }
  const misspelt = new Map<Token, string[]>(
    unknown.length === 0
      ? tokens.map((token) => [token, []])
      : unknown.map((token, at) => [
          token,
          at < mostSpeltOutWords ? spellingsNear(token.joined) : [],
        ]),
  );
  const words = [...tokens.flatMap(formsOf), ...[...misspelt.values()].flat()];
  return writeSearch({ ...parts, misspelt, stem: await readStems(catalog.database, words) });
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
