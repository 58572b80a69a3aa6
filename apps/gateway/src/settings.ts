import {
  readSettings,
  serviceSettings,
  setting,
  type Environment,
  type SettingsOf,
} from '@pannier/graphql-server';
import { z } from 'zod';
import { pageSettings } from './pages/settings.js';
import { passThroughSettings } from './subgraphs/pass-through.js';
import { publicApiSettings } from './traffic/settings.js';

export const gatewaySettings = {
  ...serviceSettings,
  ...publicApiSettings,
  ...pageSettings,
  PANNIER_SUPERGRAPH: z
    .string()
    .optional()
    .describe(
      'A Federation 2 supergraph to serve in place of the built-in one. SIGHUP rereads it.',
    ),
  PANNIER_PRODUCT_URL: setting
    .url('http', 'https')
    .optional()
    .describe('The origin of the product service. Unset, the supergraph says where it is.'),
  PANNIER_CART_URL: setting
    .url('http', 'https')
    .optional()
    .describe('The origin of the cart service. Unset, the supergraph says where it is.'),
  PANNIER_SUBGRAPH_TIMEOUT_MS: setting
    .integer(1, 600_000)
    .default(10_000)
    .describe('How long a subgraph may take to answer a call, in milliseconds.'),
  ...passThroughSettings,
};

export type GatewaySettings = SettingsOf<typeof gatewaySettings>;

export function readGatewaySettings(environment: Environment): GatewaySettings {
  return readSettings(gatewaySettings, environment);
}
