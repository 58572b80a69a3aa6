import { hkdfSync } from 'node:crypto';
import { SignJWT } from 'jose';
import { SettingsError } from '../settings/read-settings.js';
import type { IdentitySettings } from '../settings/service-settings.js';

/** The `typ` that has a token checked against the service key, and against no other. */
export const SERVICE_TOKEN_TYPE = 'pannier-service+jwt';

const LIFETIME_SECONDS = 600;
const RENEW_AFTER_MS = 60_000;

/** Always derived, so that it differs from the key of users' tokens even when the secrets match. */
export function deriveServiceKey(settings: IdentitySettings): Uint8Array {
  const secret = settings.PANNIER_SERVICE_SECRET ?? settings.PANNIER_JWT_SECRET;
  if (secret === undefined) {
    throw new SettingsError(
      'PANNIER_SERVICE_SECRET is not set. Without PANNIER_JWT_SECRET, the subgraphs need it to call each other.',
    );
  }
  return new Uint8Array(hkdfSync('sha256', secret, '', SERVICE_TOKEN_TYPE, 32));
}

/** Gives the `Authorization` header of one subgraph's calls to another, renewed as it ages. */
export function createServiceAuthorization(settings: IdentitySettings): () => Promise<string> {
  const key = deriveServiceKey(settings);
  let current: { header: Promise<string>; renewAt: number } | undefined;

  return function getServiceAuthorization() {
    if (current === undefined || Date.now() >= current.renewAt) {
      current = { header: signHeader(key), renewAt: Date.now() + RENEW_AFTER_MS };
    }
    return current.header;
  };
}

async function signHeader(key: Uint8Array): Promise<string> {
  const token = await new SignJWT({ role: 'service' })
    .setProtectedHeader({ alg: 'HS256', typ: SERVICE_TOKEN_TYPE })
    .setExpirationTime(`${LIFETIME_SECONDS}s`)
    .sign(key);
  return `Bearer ${token}`;
}
