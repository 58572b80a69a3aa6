import { trimmedText } from '@pannier/graphql-server';
import { z } from 'zod';

/** Something that shows: not a space, a control character or a zero-width one. */
const VISIBLE = /[^\s\p{Cc}\p{Default_Ignorable_Code_Point}]/u;

export function isVisible(text: string): boolean {
  return VISIBLE.test(text);
}

export function requiredLine(longest: number): z.ZodType<string> {
  return trimmedText(longest)
    .regex(VISIBLE, 'is blank')
    .regex(/^[^\p{Cc}\p{Zl}\p{Zp}]*$/u, 'is not one line of text');
}

export function optionalLine(longest: number): z.ZodType<string | null> {
  return unlessBlank(requiredLine(longest));
}

/** Blank text counts as none, as it does in a form. */
export function unlessBlank(rules: z.ZodType<string>): z.ZodType<string | null> {
  return z.preprocess(
    (text) => (typeof text === 'string' && isVisible(text) ? text : null),
    rules.nullable(),
  );
}

/** Null counts as left out. */
export function orElse<Value, const Fallback>(
  rules: z.ZodType<Value>,
  fallback: Fallback,
): z.ZodType<Value | Fallback> {
  return rules.nullish().transform((value) => value ?? fallback);
}

export const amountRules = z.number().min(0, 'is negative');

export const percentRules = amountRules
  .max(100, 'is above 100')
  .refine((percent) => Number(percent.toFixed(4)) === percent, 'has more than four decimals');

/** In the form in which a browser would send it. */
export const webAddress = trimmedText(2000)
  .refine((text) => /^https?:\/\/\S+$/i.test(text) && URL.canParse(text), {
    error: 'is not a URL that starts with https:// or http://',
    abort: true,
  })
  .transform((text) => new URL(text))
  .refine(({ username, password }) => !username && !password, 'has a user or a password')
  .transform(({ href }) => href);
