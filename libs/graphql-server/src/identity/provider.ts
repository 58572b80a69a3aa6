import type { FastifyBaseLogger } from 'fastify';
import { createRemoteJWKSet, errors, jwtVerify } from 'jose';
import type { JWTPayload, JWTVerifyGetKey } from 'jose';
import { HttpRefusal } from '../errors/refuse.js';
import type { IdentitySettings } from '../settings/service-settings.js';
import { discoverProvider } from './discovery.js';
import { checkProviderSettings } from './provider-settings.js';

/** How far a provider's clock may be from ours. */
export const CLOCK_SKEW_SECONDS = 30;
const LOG_INTERVAL_MS = 10_000;

interface Provider {
  readonly issuer: string | undefined;
  readonly getKey: JWTVerifyGetKey;
}

/** Gives `undefined` without a provider. The provider is first asked when a token needs it. */
export function createProviderVerifier(
  settings: IdentitySettings,
  log: FastifyBaseLogger,
): ((token: string) => Promise<JWTPayload>) | undefined {
  checkProviderSettings(settings);
  const { PANNIER_OIDC_ISSUER: oidcIssuer, PANNIER_JWT_AUDIENCE: audience } = settings;
  const url = oidcIssuer ?? settings.PANNIER_JWKS_URL;
  if (url === undefined) return undefined;
  if (audience === undefined) {
    log.warn(
      "SECURITY WARNING: PANNIER_JWT_AUDIENCE is not set, so the identity provider's tokens for ANY application are accepted, their admins' too.",
    );
  }

  let provider: Promise<Provider> | undefined;
  let quietUntil = 0;

  const findProvider = async (): Promise<Provider> => {
    const { issuer, jwks_uri: keysUrl } = oidcIssuer
      ? await discoverProvider(url)
      : { issuer: settings.PANNIER_JWT_ISSUER, jwks_uri: url };
    return { issuer, getKey: createRemoteJWKSet(new URL(keysUrl)) };
  };

  /** An outage of the provider is not the token's fault, and must not sign anyone out. */
  function reportOutage(error: unknown): never {
    if (error instanceof errors.JWKSNoMatchingKey) throw error;
    if (error instanceof errors.JWKSMultipleMatchingKeys) throw error;
    const message = 'The keys of the identity provider could not be fetched.';
    if (Date.now() >= quietUntil) {
      log.error({ err: error, url }, message);
      quietUntil = Date.now() + LOG_INTERVAL_MS;
    }
    throw new HttpRefusal(503, 'SERVICE_UNAVAILABLE', message, { 'retry-after': '5' });
  }

  return async function verify(token) {
    const { issuer, getKey } = await (provider ??= findProvider().catch((error: unknown) => {
      provider = undefined;
      return reportOutage(error);
    }));
    const { payload } = await jwtVerify(
      token,
      (header, signed) => Promise.resolve(getKey(header, signed)).catch(reportOutage),
      {
        issuer,
        requiredClaims: ['exp'],
        algorithms: settings.PANNIER_JWKS_ALGORITHMS,
        clockTolerance: CLOCK_SKEW_SECONDS,
      },
    );
    // Cognito's access tokens have no `aud`.
    if (audience !== undefined && ![payload.aud ?? payload.client_id].flat().includes(audience)) {
      throw new errors.JWTClaimValidationFailed('It is for another audience.', payload, 'aud');
    }
    return payload;
  };
}
