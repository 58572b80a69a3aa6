import { type Environment, publicSettings, readSettings } from '@pannier/graphql-server';
import { gatewaySettings } from '@pannier/gateway/settings';

const linkSettings = {
  PANNIER_ADMIN: gatewaySettings.PANNIER_ADMIN,
  PANNIER_PUBLIC_URL: publicSettings.PANNIER_PUBLIC_URL,
};

/**
 * The address of the admin pages, unless they are turned off. It is never on a shop's own domain:
 * whoever holds that could point it at a page of theirs, which would be handed the token.
 */
export function findAdminUrl(
  environment: Environment,
  gatewayUrl: string,
  shop?: string,
): URL | undefined {
  const { PANNIER_ADMIN, PANNIER_PUBLIC_URL } = readSettings(linkSettings, environment);
  const path = shop === undefined ? '/admin/' : `/admin/?shop=${shop}`;
  return PANNIER_ADMIN ? new URL(path, PANNIER_PUBLIC_URL ?? gatewayUrl) : undefined;
}

/** A browser sends a fragment to no server. */
export function toSignInLink({ href }: URL, token: string): string {
  return `${href}#token=${token}`;
}
