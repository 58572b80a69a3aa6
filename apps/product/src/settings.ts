import {
  databaseSettings,
  settingsReader,
  redisSettings,
  serviceSettings,
  setting,
  type SettingsOf,
} from '@pannier/graphql-server';
import { z } from 'zod';

export const productSettings = {
  ...serviceSettings,
  ...redisSettings,
  ...databaseSettings,
  PANNIER_SHOP_NAME: z
    .string()
    .default('Pannier')
    .describe("The default shop's name, until `updateShop` gives it one."),
  PANNIER_VALUE_CACHE: setting
    .flag()
    .default(true)
    .describe('Whether products, lists and SKUs are cached across requests.'),
  PANNIER_VALUE_CACHE_MB: setting
    .integer(1, 4096)
    .default(64)
    .describe('The most memory that the value cache takes in each process.'),
};

export type ProductSettings = SettingsOf<typeof productSettings>;
export const readProductSettings = settingsReader(productSettings);
