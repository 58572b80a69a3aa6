import {
  settingsReader,
  serviceSettings,
  type SettingsOf,
  readDomain,
} from '@pannier/graphql-server';
import { z } from 'zod';
import { apiSettings } from './api/settings.js';
import { trafficSettings } from './traffic/settings.js';

export const gatewaySettings = {
  ...serviceSettings,
  ...trafficSettings,
  ...apiSettings,
  PANNIER_SHOP_DOMAIN: z
    .string()
    .transform(readDomain)
    .pipe(z.string('It should be a domain alone, such as shops.example.com.'))
    .optional()
    .describe('The domain under which each shop is served as `HANDLE.DOMAIN`.'),
  PANNIER_PAGES_DIR: z
    .string()
    .optional()
    .describe("A folder of the shop's own templates, which add to or replace the built-in ones."),
};

export type GatewaySettings = SettingsOf<typeof gatewaySettings>;
export const readGatewaySettings = settingsReader(gatewaySettings);
