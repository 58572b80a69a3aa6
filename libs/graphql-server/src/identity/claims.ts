import type { JWTPayload } from 'jose';

/** Whether the claim, a string or a list, holds the role. */
export function hasRole(payload: JWTPayload, claim: string, role: string): boolean {
  return readClaim(payload, claim).flat().includes(role);
}

/** A name may have dots of its own, as Auth0's URLs and Keycloak's client ids do. */
export function readClaim(claims: unknown, path: string): unknown[] {
  if (typeof claims !== 'object' || claims === null) return [];
  if (Object.hasOwn(claims, path)) return [(claims as JWTPayload)[path]];
  return Object.entries(claims).flatMap(([name, inner]) =>
    path.startsWith(`${name}.`) ? readClaim(inner, path.slice(name.length + 1)) : [],
  );
}

/** OAuth names the claim `scope`, and Entra and Okta `scp`. It is a list, or words in one string. */
export function scopesOf({ scope, scp }: JWTPayload): string[] | undefined {
  const claim = scope ?? scp;
  const scopes: unknown = typeof claim === 'string' ? claim.split(' ') : claim;
  return Array.isArray(scopes) ? scopes.filter((item) => typeof item === 'string') : undefined;
}
