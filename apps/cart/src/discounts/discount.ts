import { z } from 'zod';
import type { DiscountInput } from '../generated/resolvers.js';
import { amountRules, orElse, percentRules, requiredLine } from '../input-rules.js';

export const codeRules = requiredLine(100);

const timeRules = z.date().min(new Date('0001-01-01'), 'is before the year 1');

const rules = z
  .object({
    code: codeRules,
    percent: orElse(percentRules.positive('is zero'), null),
    amount: orElse(amountRules.positive('is zero'), null),
    freeShipping: orElse(z.boolean(), false),
    minSubTotal: orElse(amountRules, null),
    startTime: orElse(timeRules, null),
    endTime: orElse(timeRules, null),
    maxUses: orElse(z.number().positive('is below 1'), null),
    oncePerCustomer: orElse(z.boolean(), false),
  })
  .refine(
    ({ percent, amount, freeShipping }) =>
      [percent, amount, freeShipping].filter(Boolean).length === 1,
    'should have exactly one of "percent", "amount" and "freeShipping"',
  )
  .refine(({ startTime, endTime }) => !startTime || !endTime || startTime < endTime, {
    path: ['endTime'],
    error: 'is not after "startTime"',
  })
  .transform((fields) => ({ ...fields, codeKey: toCodeKey(fields.code) }));

/** A kind of discount that is given replaces the stored one. */
function merge(stored: object, input: DiscountInput): object {
  const hasKind = input.percent != null || input.amount != null || input.freeShipping === true;
  return {
    ...stored,
    ...(hasKind && { percent: null, amount: null, freeShipping: null }),
    ...input,
  };
}

export const discounts = { table: 'discounts', noun: 'discount', rules, merge };

export type Discount = Readonly<
  { id: string; position: number; uses: number } & z.output<typeof rules>
>;

/** Each completes the sentence "The code …". */
export const discountProblems = {
  UNKNOWN: 'does not exist',
  NOT_STARTED: 'is not valid yet',
  ENDED: 'has expired',
  USED_UP: 'is used up',
  ALREADY_USED: 'was already used by this customer',
  CUSTOMER_UNKNOWN: 'is for one use by each customer, and so needs an e-mail address',
  BELOW_MINIMUM: 'needs a higher subtotal',
};

export type DiscountProblem = keyof typeof discountProblems;

/** Two spellings of one code have the same key. */
export function toCodeKey(code: string): string {
  return code.normalize('NFKC').toUpperCase();
}
