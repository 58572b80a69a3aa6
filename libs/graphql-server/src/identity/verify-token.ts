import { webcrypto } from 'node:crypto';
import type { FastifyBaseLogger } from 'fastify';
import type { GraphQLError } from 'graphql';
import { decodeProtectedHeader, errors, jwtVerify } from 'jose';
import type { JWTPayload, ProtectedHeaderParameters } from 'jose';
import { HttpRefusal } from '../errors/refuse.js';
import { isStorableText } from '../operations/storable-text.js';
import { SettingsError } from '../settings/read-settings.js';
import type { IdentitySettings } from '../settings/service-settings.js';
import { DEFAULT_SHOP } from '../shops/shop.js';
import { hasRole, readClaim, scopesOf } from './claims.js';
import type { Identity } from './identity.js';
import { CLOCK_SKEW_SECONDS, createProviderVerifier } from './provider.js';
import { deriveServiceKey, SERVICE_TOKEN_TYPE } from './service-token.js';

const MAX_SUBJECT_LENGTH = 255;

export interface VerifierOptions {
  readonly acceptsServices: boolean;
  readonly log: FastifyBaseLogger;
}

export function refuseToken(message: string): GraphQLError {
  return new HttpRefusal(401, 'UNAUTHENTICATED', message, {
    'www-authenticate': 'Bearer error="invalid_token"',
  });
}

/** Each key is pinned to its algorithms, so a token's header can only choose among our keys. */
export function createTokenVerifier(
  settings: IdentitySettings,
  { acceptsServices, log }: VerifierOptions,
): (token: string) => Promise<Identity> {
  const { PANNIER_JWT_SECRET: secret } = settings;
  const verifyWithProvider = createProviderVerifier(settings, log);
  if (secret === undefined && verifyWithProvider === undefined) {
    throw new SettingsError(
      'PANNIER_JWT_SECRET is not set. Set it, PANNIER_OIDC_ISSUER or PANNIER_JWKS_URL.',
    );
  }
  const serviceKey = acceptsServices ? importSecret(deriveServiceKey(settings)) : undefined;
  const userKey = secret === undefined ? undefined : importSecret(Buffer.from(secret));
  const signedWithSecret = { algorithms: ['HS256'], requiredClaims: ['exp'] };
  const claims = { issuer: settings.PANNIER_JWT_ISSUER, audience: settings.PANNIER_JWT_AUDIENCE };

  async function verify(token: string): Promise<Identity> {
    const { typ, alg } = readHeader(token);
    if (typ === SERVICE_TOKEN_TYPE) {
      if (serviceKey === undefined) throw refuseToken('A service token is not accepted here.');
      const { payload } = await jwtVerify(token, await serviceKey, signedWithSecret);
      return { role: 'service', expiresAt: expiryOf(payload) };
    }
    if (alg === 'HS256' && userKey !== undefined) {
      const options = { ...signedWithSecret, ...claims };
      const { payload } = await jwtVerify(token, await userKey, options);
      // Beside a provider the secret signs the shop's own tokens, which outlive a renamed claim.
      return toUser(payload, settings, expiryOf(payload), verifyWithProvider && payload);
    }
    if (!verifyWithProvider) throw refuseToken('The token should be signed with HS256.');
    const payload = await verifyWithProvider(token);
    return toUser(payload, settings, expiryOf(payload) + CLOCK_SKEW_SECONDS * 1000);
  }

  return (token) => verify(token).catch(explainFailure);
}

/** Given the bytes, `jose` would do this for each token. */
function importSecret(bytes: Uint8Array): Promise<webcrypto.CryptoKey> {
  return webcrypto.subtle.importKey('raw', bytes, { name: 'HMAC', hash: 'SHA-256' }, false, [
    'verify',
  ]);
}

function readHeader(token: string): ProtectedHeaderParameters {
  try {
    return decodeProtectedHeader(token);
  } catch {
    throw refuseToken('The token is not a JWT.');
  }
}

function toUser(
  payload: JWTPayload,
  settings: IdentitySettings,
  expiresAt: number,
  own?: JWTPayload,
): Identity {
  const { role, sub: subject } = payload;
  const scopes = scopesOf(payload);
  if (role === 'service') throw refuseToken('The role "service" needs the service key.');

  const has = (name: string): boolean => hasRole(payload, settings.PANNIER_JWT_ROLE_CLAIM, name);
  const isOperator = own?.role === 'operator' || has(settings.PANNIER_JWT_OPERATOR_ROLE);
  const isAdmin = isOperator || own?.role === 'admin' || has(settings.PANNIER_JWT_ADMIN_ROLE);
  const named = readShop(payload, settings.PANNIER_JWT_SHOP_CLAIM) ?? readShop(own, 'shop');
  const shopId = isOperator ? undefined : (named ?? (isAdmin ? DEFAULT_SHOP : undefined));
  if (isAdmin && subject === undefined) return { role: 'admin', shopId, expiresAt, scopes };
  if (!isSubject(subject)) {
    throw refuseToken(`The token's "sub" should be 1 to ${MAX_SUBJECT_LENGTH} characters of text.`);
  }
  return { role: isAdmin ? 'admin' : 'customer', subject, shopId, expiresAt, scopes };
}

/** A claim that cannot be read must not pass for a missing one, which would open other shops. */
function readShop(payload: JWTPayload | undefined, claim: string): string | undefined {
  const shop = readClaim(payload, claim)[0] ?? undefined;
  if (shop === undefined || typeof shop === 'string') return shop;
  throw refuseToken(`The token's "${claim}" should be the handle of one shop.`);
}

function isSubject(subject: unknown): subject is string {
  if (typeof subject !== 'string') return false;
  return subject !== '' && subject.length <= MAX_SUBJECT_LENGTH && isStorableText(subject);
}

function expiryOf({ exp = 0 }: JWTPayload): number {
  return exp * 1000;
}

function explainFailure(error: unknown): never {
  if (error instanceof errors.JWTExpired) throw refuseToken('The token has expired.');
  if (error instanceof errors.JWTClaimValidationFailed) {
    throw refuseToken(`The token's "${error.claim}" is missing or not accepted.`);
  }
  if (error instanceof errors.JOSEError) {
    throw refuseToken('The token is not signed with a key and an algorithm that are accepted.');
  }
  throw error;
}
