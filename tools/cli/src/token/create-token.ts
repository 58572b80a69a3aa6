import {
  type Environment,
  identitySettings,
  isShopHandle,
  readSettings,
  signToken,
} from '@pannier/graphql-server';

import { addSecrets } from '../data/shop-secrets.js';

export interface TokenFlags {
  admin?: boolean;
  operator?: boolean;
  shop?: string;
  sub?: string;
  scope?: string;
  expiresIn: string;
}

const secondsIn: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };

/** Gives nothing when there is no secret, as all tokens come from an identity provider. */
export async function createToken(
  given: Environment,
  flags: TokenFlags,
): Promise<string | undefined> {
  const { admin, operator, shop, sub, scope, expiresIn } = flags;
  if (shop !== undefined && !isShopHandle(shop)) {
    throw new Error(`--shop should be the handle of a shop, not "${shop}".`);
  }
  if (sub === '') throw new Error('--sub is empty. It should be the id of a customer or an admin.');
  const expiresInSeconds = parseDuration(expiresIn);
  const environment = await addSecrets(given, { forSubgraphs: false });
  const settings = readSettings(identitySettings, environment);
  if (settings.PANNIER_JWT_SECRET === undefined) return undefined;

  const role = operator ? 'operator' : admin ? 'admin' : 'customer';
  const roleName = operator ? settings.PANNIER_JWT_OPERATOR_ROLE : settings.PANNIER_JWT_ADMIN_ROLE;
  return signToken({
    secret: settings.PANNIER_JWT_SECRET,
    subject: sub ?? role,
    role,
    scope,
    expiresInSeconds,
    issuer: settings.PANNIER_JWT_ISSUER,
    audience: settings.PANNIER_JWT_AUDIENCE,
    otherClaims: {
      ...(role !== 'customer' && { [settings.PANNIER_JWT_ROLE_CLAIM]: roleName }),
      ...(shop && !operator && { [settings.PANNIER_JWT_SHOP_CLAIM]: shop }),
    },
  });
}

function parseDuration(text: string): number {
  const [, count, unit = 's'] = /^([1-9]\d{0,8})([smhd])?$/.exec(text) ?? [];
  const seconds = Number(count) * Number(secondsIn[unit]);
  if (Number.isNaN(seconds)) {
    throw new Error(`--expires-in should be a time such as 90s, 15m, 12h or 30d, not "${text}".`);
  }
  return seconds;
}
