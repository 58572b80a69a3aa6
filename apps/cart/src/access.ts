import { type Identity, refuse } from '@pannier/graphql-server';

/** What a guest made is open to whoever holds its id; a customer's, to them and the admins. */
export function requireAccess(
  identity: Identity,
  { ownerId }: { readonly ownerId: string | null },
  noun: 'cart' | 'order',
): void {
  if (ownerId === null || ownerId === identity.subject || identity.role === 'admin') return;
  throw identity.role === 'guest'
    ? refuse('UNAUTHENTICATED', `This ${noun} belongs to a customer. Send their token.`)
    : refuse('FORBIDDEN', `This ${noun} belongs to another customer.`);
}

/** An admin who checks out a cart does so for someone else. */
export function customerIdOf(identity: Identity): string | null {
  return identity.role === 'customer' ? identity.subject : null;
}
