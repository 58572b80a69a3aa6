import {
  databaseSettings,
  type Environment,
  publicSettings,
  readSettings,
  SettingsError,
  serviceSettings,
  setting,
  type SettingsOf,
} from '@pannier/graphql-server';
import { noticeSettings } from './notices/settings.js';
import { paymentSettings } from './payments/settings.js';

const DAY_SECONDS = 24 * 60 * 60;
const duration = setting.integer(1, 3650 * DAY_SECONDS);

export const cartSettings = {
  ...serviceSettings,
  ...databaseSettings,
  ...publicSettings,
  PANNIER_PRODUCT_URL: setting
    .url('http', 'https')
    .default('http://127.0.0.1:4001')
    .describe('The origin of the product service.'),
  PANNIER_GATEWAY_URL: setting
    .url('http', 'https')
    .default('http://127.0.0.1:4000')
    .describe('Where shoppers are sent without PANNIER_PUBLIC_URL. `pannier start` sets it.'),
  PANNIER_UNPAID_ORDER_SECONDS: duration
    .default(30 * 60)
    .describe('How long an unpaid order holds its stock before it is closed.'),
  PANNIER_GUEST_CART_SECONDS: duration
    .default(30 * DAY_SECONDS)
    .describe("How long a cart is kept after its last change, if it is a guest's or checked out."),
  ...paymentSettings,
  ...noticeSettings,
};

export type CartSettings = SettingsOf<typeof cartSettings>;

/** Each setting is of no use without the other. */
const NEEDS = [
  ['PANNIER_STRIPE_SECRET_KEY', 'PANNIER_STRIPE_WEBHOOK_SECRET'],
  ['PANNIER_STRIPE_WEBHOOK_SECRET', 'PANNIER_STRIPE_SECRET_KEY'],
  ['PANNIER_SMTP_URL', 'PANNIER_MAIL_FROM'],
] as const;

export function readCartSettings(environment: Environment): CartSettings {
  const settings = readSettings(cartSettings, environment);
  for (const [given, needed] of NEEDS) {
    if (environment[given] && !environment[needed]) {
      throw new SettingsError(`${needed} is not set. ${given} needs it.`);
    }
  }
  return settings;
}
