import { type Identity, refuseField } from '@pannier/graphql-server';
import type { Amount } from '@pannier/money';
import { customerIdOf } from '../access.js';
import { formatAddress } from '../addresses/address.js';
import type { Cart } from '../carts/cart.js';
import type { CheckoutInput } from '../generated/resolvers.js';
import { isVisible } from '../input-rules.js';
import type { Recipient } from './order.js';

/** What a shopper asked for at checkout: enough for any replica to finish it. */
export interface Intent extends Recipient {
  /** Whose list of orders will show it. */
  readonly customerId: string | null;
  /** Null agrees to the cart's total. */
  readonly expectedTotal: Amount | null;
}

const maxLengths = { userName: 200, userMobile: 50, address: 2000 };

/** What the input leaves out comes from the cart's shipping address. */
export function readIntent(input: CheckoutInput, { details }: Cart, identity: Identity): Intent {
  const expectedTotal = input.expectedTotal ?? null;
  if (expectedTotal !== null && expectedTotal < 0) {
    throw refuseField('expectedTotal', 'should not be negative');
  }
  const shipTo = details?.shippingAddress;
  return {
    userName: requireText('userName', input.userName ?? shipTo?.name),
    userMobile: readText('userMobile', input.userMobile ?? shipTo?.phone),
    address: requireText('address', input.address ?? (shipTo && formatAddress(shipTo))),
    customerId: customerIdOf(identity),
    expectedTotal,
  };
}

function requireText(field: keyof Recipient, given: string | null | undefined): string {
  if (given == null) throw refuseField(field, 'is needed, since the cart has no shipping address');
  const text = readText(field, given);
  if (text === null) throw refuseField(field, 'should not be blank');
  return text;
}

function readText(field: keyof Recipient, given: string | null | undefined): string | null {
  const text = given?.trim() ?? '';
  if (text.length > maxLengths[field]) {
    throw refuseField(field, `should have at most ${maxLengths[field]} characters`);
  }
  return isVisible(text) ? text : null;
}
