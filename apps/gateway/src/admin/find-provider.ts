import { discoverProvider, type ProviderMetadata } from '@pannier/graphql-server';
import type { FastifyBaseLogger } from 'fastify';
import type { GatewaySettings } from '../settings.js';

/** Gives nothing when the pages have no provider to sign in at, and null while it does not answer. */
export type FindProvider = () => Promise<ProviderMetadata | null> | undefined;

/** The gateway asks, and not the browser, since the pages' policy must name the provider's hosts. */
export function createProviderFinder(
  { PANNIER_OIDC_ISSUER: issuer, PANNIER_OIDC_CLIENT_ID: clientId }: GatewaySettings,
  log: FastifyBaseLogger,
): FindProvider {
  let found: ReturnType<FindProvider>;
  return () => {
    if (issuer === undefined || clientId === undefined) return undefined;
    return (found ??= discoverProvider(issuer).catch((err: unknown) => {
      log.error({ err, url: issuer }, 'The identity provider could not be discovered.');
      found = undefined;
      return null;
    }));
  };
}
