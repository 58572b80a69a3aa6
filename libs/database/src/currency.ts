import { type Kysely, sql } from 'kysely';
import { DatabaseSetupError } from './setup-error.js';

const DEFAULT_CURRENCY = 'USD';

/**
 * Gives the code of the currency in which a migrated schema stores the default shop's amounts. The
 * first call fixes it. Another one is refused later, since every stored amount would be misread.
 */
export async function fixCurrency<Tables>(
  database: Kysely<Tables>,
  requested: string | undefined,
): Promise<string> {
  await sql`
    insert into fixed_settings (name, value) values ('currency', ${requested ?? DEFAULT_CURRENCY})
    on conflict do nothing
  `.execute(database);
  const { rows } = await sql<{ value: string }>`
    select value from fixed_settings where name = 'currency'
  `.execute(database);
  const fixed = rows[0]?.value ?? DEFAULT_CURRENCY;

  if (requested !== undefined && requested !== fixed) {
    throw new DatabaseSetupError(
      `PANNIER_CURRENCY is ${requested}, but this database was made for ${fixed}. ` +
        `Set it to ${fixed}, or erase all data with "pannier reset".`,
    );
  }
  return fixed;
}
