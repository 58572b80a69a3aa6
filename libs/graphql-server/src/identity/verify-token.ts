import type { GraphQLError } from 'graphql';
import { createRemoteJWKSet, decodeProtectedHeader, errors, jwtVerify } from 'jose';
import type { JWTPayload, JWTVerifyGetKey, ProtectedHeaderParameters } from 'jose';
import { HttpRefusal } from '../errors/refuse.js';
import { isStorableText } from '../operations/storable-text.js';
import { SettingsError } from '../settings/read-settings.js';
import type { IdentitySettings } from '../settings/service-settings.js';
import type { Identity } from './identity.js';
import { deriveServiceKey, SERVICE_TOKEN_TYPE } from './service-token.js';

const MAX_SUBJECT_LENGTH = 255;

export function refuseToken(message: string): GraphQLError {
  return new HttpRefusal(401, 'UNAUTHENTICATED', message, {
    'www-authenticate': 'Bearer error="invalid_token"',
  });
}

/** Each key is pinned to its algorithms, so a token's header can only choose among our keys. */
export function createTokenVerifier(
  settings: IdentitySettings,
  acceptsServices: boolean,
): (token: string) => Promise<Identity> {
  const { PANNIER_JWT_SECRET: secret, PANNIER_JWKS_URL: keysUrl } = settings;
  if (secret === undefined && keysUrl === undefined) {
    throw new SettingsError('PANNIER_JWT_SECRET is not set. Set either it or PANNIER_JWKS_URL.');
  }
  const serviceKey = acceptsServices ? deriveServiceKey(settings) : undefined;
  const publishedKeys = keysUrl === undefined ? undefined : fetchKeysFrom(keysUrl);
  const claims = {
    requiredClaims: ['exp'],
    issuer: settings.PANNIER_JWT_ISSUER,
    audience: settings.PANNIER_JWT_AUDIENCE,
  };

  async function verify(token: string): Promise<Identity> {
    const { typ, alg } = readHeader(token);
    if (typ === SERVICE_TOKEN_TYPE) {
      if (serviceKey === undefined) throw refuseToken('A service token is not accepted here.');
      const options = { algorithms: ['HS256'], requiredClaims: ['exp'] };
      const { payload } = await jwtVerify(token, serviceKey, options);
      return { role: 'service', expiresAt: expiryOf(payload) };
    }
    if (alg === 'HS256' && secret !== undefined) {
      const options = { ...claims, algorithms: ['HS256'] };
      return toUser((await jwtVerify(token, Buffer.from(secret), options)).payload);
    }
    if (publishedKeys === undefined) throw refuseToken('The token should be signed with HS256.');
    const options = { ...claims, algorithms: settings.PANNIER_JWKS_ALGORITHMS };
    return toUser((await jwtVerify(token, publishedKeys, options)).payload);
  }

  return (token) => verify(token).catch(explainFailure);
}

function readHeader(token: string): ProtectedHeaderParameters {
  try {
    return decodeProtectedHeader(token);
  } catch {
    throw refuseToken('The token is not a JWT.');
  }
}

/** An outage of the identity provider is not the token's fault, and must not log anyone out. */
function fetchKeysFrom(url: string): JWTVerifyGetKey {
  const getKey = createRemoteJWKSet(new URL(url));
  return (header, token) =>
    getKey(header, token).catch((error: unknown) => {
      if (error instanceof errors.JWKSNoMatchingKey) throw error;
      if (error instanceof errors.JWKSMultipleMatchingKeys) throw error;
      const message = 'The keys of the identity provider could not be fetched.';
      throw new HttpRefusal(503, 'SERVICE_UNAVAILABLE', message);
    });
}

function toUser(payload: JWTPayload): Identity {
  const { role, sub: subject } = payload;
  const expiresAt = expiryOf(payload);
  const scopes = scopesOf(payload);
  if (role === 'service') throw refuseToken('The role "service" needs the service key.');
  if (role === 'admin' && subject === undefined) return { role, expiresAt, scopes };
  if (!isSubject(subject)) {
    throw refuseToken(`The token's "sub" should be 1 to ${MAX_SUBJECT_LENGTH} characters of text.`);
  }
  return { role: role === 'admin' ? 'admin' : 'customer', subject, expiresAt, scopes };
}

/** OAuth names the claim `scope`, and Entra and Okta `scp`. It is a list, or words in one string. */
function scopesOf({ scope, scp }: JWTPayload): string[] | undefined {
  const claim = scope ?? scp;
  const scopes: unknown = typeof claim === 'string' ? claim.split(' ') : claim;
  return Array.isArray(scopes) ? scopes.filter((item) => typeof item === 'string') : undefined;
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
