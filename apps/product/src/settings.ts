import {
  type Environment,
  readSettings,
  redisSettings,
  serviceSettings,
  setting,
  type SettingsOf,
} from '@pannier/graphql-server';
import { isCurrencyCode } from '@pannier/money';
import { z } from 'zod';

export const productSettings = {
  ...serviceSettings,
  ...redisSettings,
  DATABASE_URL: setting
    .url('postgres', 'postgresql')
    .describe('The PostgreSQL database. The `pannier` command runs an embedded one when unset.'),
  PANNIER_CURRENCY: z
    .string()
    .refine(isCurrencyCode, 'It should be an ISO 4217 code, such as USD or JPY.')
    .optional()
    .describe('The currency of all amounts. It is fixed when the database is made: USD if unset.'),
  PANNIER_DEMO: setting
    .flag()
    .default(false)
    .describe('Whether a new database gets the demo shop. On by default for the embedded one.'),
  PANNIER_SHOP_NAME: z.string().default('Pannier').describe('The name that shoppers see.'),
  PANNIER_VALUE_CACHE: setting
    .flag()
    .default(true)
    .describe('Whether products are cached across requests: in memory, or in Redis if it is set.'),
  PANNIER_VALUE_CACHE_MB: setting
    .integer(1, 4096)
    .default(48)
    .describe('The most memory that the value cache takes when it is not in Redis.'),
};

export type ProductSettings = SettingsOf<typeof productSettings>;

export function readProductSettings(environment: Environment): ProductSettings {
  return readSettings(productSettings, environment);
}
