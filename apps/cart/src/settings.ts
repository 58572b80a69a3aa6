import {
  type Environment,
  readSettings,
  serviceSettings,
  setting,
  type SettingsOf,
} from '@pannier/graphql-server';
import { isCurrencyCode } from '@pannier/money';
import { z } from 'zod';

const DAY_SECONDS = 24 * 60 * 60;
const duration = setting.integer(1, 3650 * DAY_SECONDS);

export const cartSettings = {
  ...serviceSettings,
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
  PANNIER_PRODUCT_URL: setting
    .url('http', 'https')
    .default('http://127.0.0.1:4001')
    .describe('The origin of the product service.'),
  PANNIER_UNPAID_ORDER_SECONDS: duration
    .default(30 * 60)
    .describe('How long an unpaid order holds its stock before it is closed.'),
  PANNIER_GUEST_CART_SECONDS: duration
    .default(30 * DAY_SECONDS)
    .describe("How long a guest's cart is kept after its last change."),
};

export type CartSettings = SettingsOf<typeof cartSettings>;

export function readCartSettings(environment: Environment): CartSettings {
  return readSettings(cartSettings, environment);
}
