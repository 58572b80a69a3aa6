import { sql } from 'kysely';
import type { CatalogSql } from '../catalog/tables.js';
import { formsOf, type Token } from './tokens.js';

/** Gives `robot` for `robots`, and any word that is not English as it is. */
export type Stem = (word: string) => string;

/** Asks PostgreSQL's English dictionary for the words of these tokens. */
export async function readStems(database: CatalogSql, tokens: readonly Token[]): Promise<Stem> {
  const words = [...new Set(tokens.flatMap(formsOf))].filter((word) => /^[a-z]{3,}$/.test(word));
  const { rows } = await sql<{ word: string; stem: string }>`
    select word, stem
    from unnest(${words}::text[]) word, unnest(ts_lexize('english_stem', word)) stem
  `.execute(database);
  const stems = new Map(rows.map(({ word, stem }) => [word, stem]));
  return (word) => stems.get(word) ?? word;
}
