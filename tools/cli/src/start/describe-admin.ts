import { databaseSettings, type Environment, readSettings } from '@pannier/graphql-server';

import { findAdminUrl, toSignInLink } from '../admin/sign-in-link.js';
import { createToken } from '../token/create-token.js';

const demoSetting = { PANNIER_DEMO: databaseSettings.PANNIER_DEMO };

/** How to reach the admin pages. Output that is not a terminal may be a log, so it gets no token. */
export async function describeAdmin(
  environment: Environment,
  gatewayUrl: string,
): Promise<string | undefined> {
  const url = findAdminUrl(environment, gatewayUrl);
  const token = url && (await createToken(environment, { admin: true, expiresIn: '24h' }));
  if (!url || !token) return url?.href;
  return process.stdout.isTTY && readSettings(demoSetting, environment).PANNIER_DEMO
    ? toSignInLink(url, token)
    : `${url.href} ("npx pannier admin" prints a link that signs in)`;
}
