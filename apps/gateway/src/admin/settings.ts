import { setting } from '@pannier/graphql-server';
import { z } from 'zod';

export const adminSettings = {
  PANNIER_ADMIN: setting
    .flag()
    .default(true)
    .describe('Whether the admin pages are served, at /admin/.'),
  PANNIER_OIDC_CLIENT_ID: z
    .string()
    .optional()
    .describe('The public client as which the admin pages sign in at PANNIER_OIDC_ISSUER.'),
  PANNIER_OIDC_SCOPE: z
    .string()
    .default('openid profile')
    .describe('The scopes that the admin pages ask for, with spaces between them.'),
  PANNIER_OIDC_PARAMETERS: z
    .string()
    .regex(/^\w+=[^&]*(&\w+=[^&]*)*$/, 'It should be a query string, such as audience=pannier.')
    .optional()
    .describe('What else they send to the provider, as a query string: `audience=…&prompt=…`.'),
};
