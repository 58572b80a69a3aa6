import { randomBytes } from 'node:crypto';
import { SignJWT } from 'jose';

export type Environment = Record<string, string | undefined>;

/** The products of the demo's cart 1, in the order of its lines. */
export const DEMO_PRODUCT_IDS = [
  '59eb83c0040fa80b29938e3f',
  '59eb83c0040fa80b29938e40',
  '59eb88bd040fa8125aa9c400',
] as const;

const jwtSecret = randomBytes(32).toString('hex');

/** The settings that the services of a test share: the demo shop, no log and no rate limit. */
export function testEnvironment(overrides: Environment = {}): Environment {
  return {
    PANNIER_JWT_SECRET: jwtSecret,
    PANNIER_DEMO: '1',
    PANNIER_LOG_LEVEL: 'silent',
    PANNIER_RATE_LIMIT: '0',
    ...overrides,
  };
}

interface TokenOptions {
  sub?: string;
  admin?: boolean;
  /** Further claims, such as `shop`. */
  claims?: Record<string, unknown>;
  expiresInSeconds?: number;
}

/** A token for services that run in `testEnvironment`, signed as an outside issuer would. */
export function testToken({
  admin = false,
  sub = admin ? 'admin' : 'customer',
  claims,
  expiresInSeconds = 3600,
}: TokenOptions = {}): Promise<string> {
  return new SignJWT({ ...(admin && { role: 'admin' }), ...claims })
    .setProtectedHeader({ alg: 'HS256' })
    .setSubject(sub)
    .setExpirationTime(Math.ceil(Date.now() / 1000) + expiresInSeconds)
    .sign(Buffer.from(jwtSecret));
}
