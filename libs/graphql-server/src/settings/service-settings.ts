import { isCurrencyCode } from '@pannier/money';
import { z } from 'zod';
import { tracingSettings } from '../observability/tracing-settings.js';
import type { SettingsOf } from './read-settings.js';
import { setting } from './setting.js';

export const identitySettings = {
  PANNIER_JWT_SECRET: setting
    .secret()
    .optional()
    .describe('The key of HS256 tokens. This or an identity provider is required.'),
  PANNIER_OIDC_ISSUER: setting
    .url('https', 'http')
    .optional()
    .describe('The issuer URL of an OpenID Connect provider. It needs PANNIER_JWT_AUDIENCE.'),
  PANNIER_JWKS_URL: setting
    .url('https', 'http')
    .optional()
    .describe('Where an identity provider publishes its keys, in place of PANNIER_OIDC_ISSUER.'),
  PANNIER_JWKS_ALGORITHMS: setting
    .list(setting.choice('RS256', 'RS384', 'RS512', 'PS256', 'ES256', 'ES384', 'ES512', 'EdDSA'))
    .default(['RS256', 'ES256'])
    .describe('The algorithms that tokens of the identity provider may use.'),
  PANNIER_JWT_ISSUER: z.string().optional().describe('When set, the `iss` that a token must have.'),
  PANNIER_JWT_AUDIENCE: z
    .string()
    .optional()
    .describe("When set, the `aud` that a token must have, or a provider's `client_id` instead."),
  PANNIER_JWT_ROLE_CLAIM: z
    .string()
    .default('role')
    .describe('The claim with the role or a list of roles: its whole name, or a dotted path.'),
  PANNIER_JWT_ADMIN_ROLE: z.string().default('admin').describe('The role that makes an admin.'),
  PANNIER_JWT_OPERATOR_ROLE: z
    .string()
    .default('operator')
    .describe('The role that makes an operator: an admin of every shop.'),
  PANNIER_JWT_SHOP_CLAIM: z
    .string()
    .default('shop')
    .describe("The claim with the handle of a token's shop: its whole name, or a dotted path."),
  PANNIER_SERVICE_SECRET: setting
    .secret()
    .optional()
    .describe('The key of calls between subgraphs. Derived from PANNIER_JWT_SECRET when unset.'),
};

/** What all three services read. Each spreads it into a shape of its own. */
export const serviceSettings = {
  PANNIER_HOST: z.string().default('127.0.0.1').describe('The address to listen on.'),
  PANNIER_PORT: setting.integer(0, 65_535).default(4000).describe('The port to listen on.'),
  ...identitySettings,
  PANNIER_INTROSPECTION: setting
    .flag()
    .default(true)
    .describe('Whether clients may read the schema by introspection.'),
  PANNIER_GRAPHIQL: setting
    .flag()
    .default(true)
    .describe('Whether a browser that opens /graphql gets GraphiQL.'),
  PANNIER_LOG_LEVEL: setting
    .choice('debug', 'info', 'warn', 'error', 'silent')
    .default('info')
    .describe('The least level that is logged. At `info` each request gets a line.'),
  PANNIER_LOG_FORMAT: setting
    .choice('auto', 'json', 'pretty')
    .default('auto')
    .describe('`auto` is `pretty` on a terminal and `json` elsewhere.'),
  PANNIER_SHUTDOWN_DELAY_MS: setting
    .integer(0, 120_000)
    .default(0)
    .describe('How long a service still serves after SIGTERM, while load balancers turn away.'),
  ...tracingSettings,
};

/** For the services that store data. */
export const databaseSettings = {
  DATABASE_URL: setting
    .url('postgres', 'postgresql')
    .describe('The PostgreSQL database. The `pannier` command runs an embedded one when unset.'),
  PANNIER_DATABASE_CONNECTIONS: setting
    .integer(2, 1000)
    .default(8)
    .describe('The most connections that one process opens, besides the one for `LISTEN`.'),
  PANNIER_DATABASE_TIMEOUT_MS: setting
    .integer(100, 3_600_000)
    .default(8000)
    .describe("How long a service's SQL statement may take, in milliseconds."),
  PANNIER_CURRENCY: z
    .string()
    .refine(isCurrencyCode, 'It should be an ISO 4217 code, such as USD or JPY.')
    .optional()
    .describe("The default shop's currency. It is fixed when the database is made: USD if unset."),
  PANNIER_DEMO: setting
    .flag()
    .default(false)
    .describe('Whether a new database gets the demo shop. On by default for the embedded one.'),
};

/** For the services that can use Redis. */
export const redisSettings = {
  REDIS_URL: setting
    .url('redis', 'rediss')
    .optional()
    .describe('A Redis through which replicas share the value cache and the rate limits.'),
};

export type IdentitySettings = SettingsOf<typeof identitySettings>;
export type ServiceSettings = SettingsOf<typeof serviceSettings>;
