import { type OpenSchema, openSchema, type SchemaOptions } from '@pannier/database';
import type { Currency } from '@pannier/money';
import { seedDemoCart } from './carts/demo-cart.js';
import type { Sql } from './sql.js';
import { seedDemoRates } from './totals/demo-rates.js';

export function openCartDatabase(options: SchemaOptions): Promise<OpenSchema<unknown>> {
  return openSchema({ schema: 'cart', folder: new URL('.', import.meta.url), seedDemo }, options);
}

async function seedDemo(transaction: Sql, currency: Currency): Promise<void> {
  await seedDemoCart(transaction, currency);
  await seedDemoRates(transaction, currency);
}
