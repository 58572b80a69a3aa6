import { byKey, type Placed, toKey, wanted } from '@pannier/database';
import { checkInput } from '@pannier/graphql-server';
import { SharedBatches, type SharedEnvironment } from '@pannier/loader';
import { sql } from 'kysely';
import { movePlace, type Place } from '../addresses/places.js';
import type { Context } from '../context.js';
import { shareBatches } from '../loaders.js';
import { editAsAdmin, inCamelCase } from '../records.js';
import type { Sql } from '../sql.js';
import { type Rates, settingsRules } from './rates.js';

const ratesLoader = shareBatches((options) =>
  SharedBatches.mapped(readRates, { ...options, name: 'rates', maxConcurrency: 2 }),
);

export function loadRates(context: Context): Promise<Rates> {
  return ratesLoader(context).load(toKey(context.caller.shop.id, '')) as Promise<Rates>;
}

/** One statement, so that no total mixes the rates of two moments. */
async function readRates(
  keys: readonly string[],
  { partition }: SharedEnvironment<string, Sql>,
): Promise<Map<string, Rates>> {
  const [shipping, taxes] = ['shipping_rates', 'tax_rates'].map(
    (table) => sql`(
      select coalesce(json_agg(rate order by position), '[]') from ${sql.table(table)} rate
      where shop_id = wanted.shop_id
    )`,
  );
  const { rows } = await sql<Placed<Rates>>`
    select place, country, region, coalesce(prices_include_tax, false) as prices_include_tax,
      coalesce(pickup, true) as pickup, ${shipping} as shipping_rates, ${taxes} as tax_rates
    from ${wanted(keys)} left join checkout_settings using (shop_id)
  `.execute(inCamelCase(partition));
  return byKey(keys, rows);
}

export function saveSettings(context: Context, input: Partial<Place>): Promise<void> {
  return editAsAdmin(context, 'save the checkout settings', async (transaction, shopId) => {
    const stored = await transaction
      .selectFrom('checkout_settings')
      .selectAll()
      .where('shopId', '=', shopId)
      .executeTakeFirst();
    const fields = checkInput(settingsRules, movePlace(stored ?? {}, input), 'input');
    await transaction
      .insertInto('checkout_settings')
      .values({ ...fields, shopId })
      .onConflict((conflict) => conflict.column('shopId').doUpdateSet(fields))
      .execute();
  });
}
