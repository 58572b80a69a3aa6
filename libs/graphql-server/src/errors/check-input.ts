import { z } from 'zod';
import { refuse } from './refuse.js';

/** Text that is stored without the spaces around it. */
export function trimmedText(longest: number): z.ZodString {
  return z.string().trim().max(longest, `is longer than ${longest} characters`);
}

export function filledText(longest: number): z.ZodString {
  return trimmedText(longest).min(1, 'is blank');
}

export function boundedList<Item extends z.ZodType>(item: Item, most: number): z.ZodArray<Item> {
  return z.array(item).max(most, `has more than ${most} items`);
}

/**
 * Checks what GraphQL's types cannot. The message of each rule completes a sentence that starts
 * with the field's path, which is also given as `extensions.field`.
 */
export function checkInput<Checked>(
  rules: z.ZodType<Checked>,
  input: unknown,
  name: string,
): Checked {
  const { success, data, error } = rules.safeParse(input);
  if (success) return data;
  const [issue] = error.issues;
  throw refuseField(z.core.toDotPath([name, ...(issue?.path ?? [])]), issue?.message ?? 'is wrong');
}

export function refuseField(field: string, problem: string, extensions?: object): Error {
  return refuse('BAD_USER_INPUT', `"${field}" ${problem}.`, { ...extensions, field });
}

/** `kind` is a noun, such as "product". */
export function refuseUnknown(kind: string, id: string): Error {
  return refuse('NOT_FOUND', `There is no ${kind} with the id "${id}".`);
}
