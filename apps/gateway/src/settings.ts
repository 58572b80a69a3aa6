import {
  settingsReader,
  serviceSettings,
  type SettingsOf,
  publicSettings,
} from '@pannier/graphql-server';
import { z } from 'zod';
import { adminSettings } from './admin/settings.js';
import { apiSettings } from './api/settings.js';
import { trafficSettings } from './traffic/settings.js';

export const gatewaySettings = {
  ...serviceSettings,
  ...publicSettings,
  ...trafficSettings,
  ...apiSettings,
  ...adminSettings,
  PANNIER_PAGES_DIR: z
    .string()
    .optional()
    .describe("A folder of the shop's own templates, which add to or replace the built-in ones."),
};

export type GatewaySettings = SettingsOf<typeof gatewaySettings>;
export const readGatewaySettings = settingsReader(gatewaySettings);
