import { refuse } from '../errors/refuse.js';

/** Who is asking. `subject` is the token's `sub`; `expiresAt` is in epoch milliseconds. */
export type Identity = {
  readonly scopes?: readonly string[];
  /** The one shop in which it holds. Without one it holds in all: such an admin is the operator. */
  readonly shopId?: string;
} & (
  | { readonly role: 'guest'; readonly subject?: undefined; readonly expiresAt?: undefined }
  | { readonly role: 'customer'; readonly subject: string; readonly expiresAt: number }
  | { readonly role: 'admin'; readonly subject?: string; readonly expiresAt: number }
  | { readonly role: 'service'; readonly subject?: undefined; readonly expiresAt: number }
);

export const guest: Identity = { role: 'guest' };

/** `action` completes the sentence "Only an admin may …". */
export function requireAdmin(identity: Identity, action = 'do this'): void {
  requireRole(identity, 'admin', `Only an admin may ${action}.`);
}

/** `action` completes the sentence "Only the operator may …". */
export function requireOperator(identity: Identity, action: string): void {
  const message = `Only the operator may ${action}.`;
  requireRole(identity, 'admin', message);
  if (identity.shopId !== undefined) throw refuse('FORBIDDEN', message);
}

/** `action` completes the sentence "Only another Pannier service may …". */
export function requireService(identity: Identity, action = 'do this'): void {
  requireRole(identity, 'service', `Only another Pannier service may ${action}.`);
}

function requireRole(identity: Identity, role: Identity['role'], message: string): void {
  if (identity.role === role) return;
  throw refuse(identity.role === 'guest' ? 'UNAUTHENTICATED' : 'FORBIDDEN', message);
}
