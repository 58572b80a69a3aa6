import { SignJWT } from 'jose';

export interface TokenOptions {
  readonly secret: string;
  /** The customer's id. */
  readonly subject: string;
  readonly role?: 'customer' | 'admin' | 'operator';
  /** With spaces between them. */
  readonly scope?: string;
  readonly expiresInSeconds?: number;
  readonly issuer?: string;
  readonly audience?: string;
  readonly otherClaims?: Readonly<Record<string, string>>;
}

/** Signs a token that services with this PANNIER_JWT_SECRET accept. */
export function signToken({
  secret,
  subject,
  role = 'customer',
  scope,
  expiresInSeconds = 3600,
  issuer,
  audience,
  otherClaims,
}: TokenOptions): Promise<string> {
  return new SignJWT({ sub: subject, role, scope, iss: issuer, aud: audience, ...otherClaims })
    .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
    .setIssuedAt()
    .setExpirationTime(Math.ceil(Date.now() / 1000) + expiresInSeconds)
    .sign(Buffer.from(secret));
}
