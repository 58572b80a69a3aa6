import { type Identity, refuse } from '@pannier/graphql-server';
import type { Amount } from '@pannier/money';
import type { CheckoutInput } from '../generated/resolvers.js';
import type { Recipient } from './order.js';

/** What a shopper asked for at checkout: enough for any replica to finish it. */
export interface Intent extends Recipient {
  /** Whose list of orders will show it. */
  readonly customerId: string | null;
  /** Null agrees to the cart's subTotal. */
  readonly expectedTotal: Amount | null;
}

const maxLengths = { userName: 200, userMobile: 50, address: 2000 };

/** Something that shows: not a space, a control character or a zero-width one. */
const VISIBLE = /[^\s\p{Cc}\p{Default_Ignorable_Code_Point}]/u;

export function readIntent(input: CheckoutInput, identity: Identity): Intent {
  const expectedTotal = input.expectedTotal ?? null;
  if (expectedTotal !== null && expectedTotal < 0) {
    throw refuse('BAD_USER_INPUT', '"expectedTotal" should not be negative.');
  }
  return {
    userName: requireText(input, 'userName'),
    userMobile: readText(input, 'userMobile'),
    address: requireText(input, 'address'),
    // An admin who checks out a cart does so for someone else.
    customerId: identity.role === 'customer' ? identity.subject : null,
    expectedTotal,
  };
}

function requireText(input: CheckoutInput, field: keyof Recipient): string {
  const text = readText(input, field);
  if (text === null) throw refuse('BAD_USER_INPUT', `"${field}" should not be blank.`);
  return text;
}

function readText(input: CheckoutInput, field: keyof Recipient): string | null {
  const text = input[field]?.trim() ?? '';
  if (text.length > maxLengths[field]) {
    const message = `"${field}" should have at most ${maxLengths[field]} characters.`;
    throw refuse('BAD_USER_INPUT', message);
  }
  return VISIBLE.test(text) ? text : null;
}
