import { DEFAULT_SHOP } from '@pannier/graphql-server';
import type { Currency } from '@pannier/money';
import { sql } from 'kysely';
import { toDemoAmount } from '../carts/demo-cart.js';
import type { Sql } from '../sql.js';

/** The tax is included and pickup is allowed, so a cart with no details costs its subtotal. */
export async function seedDemoRates(database: Sql, currency: Currency): Promise<void> {
  const shop = sql.lit(DEFAULT_SHOP);
  const [standard, express] = [495, 1495].map((price) => sql.lit(toDemoAmount(price, currency)));
  await sql`
    insert into checkout_settings (shop_id, country, prices_include_tax, pickup)
    values (${shop}, 'US', true, true);
    insert into shipping_rates (shop_id, id, name, price, countries) values
      (${shop}, 'standard', 'Standard', ${standard}, '{}'),
      (${shop}, 'express', 'Express', ${express}, '{US,CA}');
    insert into tax_rates (shop_id, id, name, country, percent)
    values (${shop}, 'sales-tax', 'Sales tax', 'US', 8);
    insert into discounts (shop_id, id, code, code_key, percent)
    values (${shop}, 'welcome', 'WELCOME10', 'WELCOME10', 10)
  `.execute(database);
}
