import { sql } from 'kysely';
import type { CatalogSql } from '../catalog/tables.js';

/** Gives `robot` for `robots` and `robotics`, and any word that is not English as it is. */
export type Stem = (word: string) => string;

/** Asks PostgreSQL's English dictionary for these words. */
export async function readStems(database: CatalogSql, words: readonly string[]): Promise<Stem> {
  const english = [...new Set(words)].filter((word) => /^[a-z]{3,}$/.test(word));
  const { rows } = await sql<{ word: string; stem: string }>`
    select word, stem
    from unnest(${english}::text[]) word, unnest(ts_lexize('english_stem', word)) stem
  `.execute(database);
  const stems = new Map(rows.map(({ word, stem }) => [word, stem]));
  return (word) => stems.get(word) ?? word;
}

/** The word, and what its singular may be. Unlike a stem, that is spelt as people spell it. */
export function withSingulars(word: string): string[] {
  if (!/^[a-z]{2,}[^s]s$/.test(word)) return [word];
  return [word, word.slice(0, -1), word.replace(/ies$/, 'y').replace(/(?<=[sxzho])es$/, '')];
}
