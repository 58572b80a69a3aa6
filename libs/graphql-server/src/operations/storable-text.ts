import type { GraphQLError } from 'graphql';
import { refuse } from '../errors/refuse.js';

const MAX_VARIABLE_NESTING = 32;

/** PostgreSQL stores neither NUL nor half of a surrogate pair. */
export function isStorableText(text: string): boolean {
  return !/[\0\p{Surrogate}]/u.test(text);
}

/** `place` is the subject of the sentence. */
export function refuseUnstorableText(place: string): GraphQLError {
  return refuse('BAD_USER_INPUT', `${place} holds a NUL character or broken Unicode.`);
}

/** Also bounds their nesting, since all that reads variables afterwards is recursive. */
export function checkVariableTexts(variables: Readonly<Record<string, unknown>>): void {
  for (const name in variables) checkValue(variables[name], name, 0);
}

function checkValue(value: unknown, name: string, nesting: number): void {
  if (typeof value === 'string' && !isStorableText(value)) {
    throw refuseUnstorableText(`Variable "$${name}"`);
  }
  if (typeof value !== 'object' || value === null) return;
  if (nesting === MAX_VARIABLE_NESTING) {
    const message = `Variable "$${name}" is nested deeper than the limit of ${MAX_VARIABLE_NESTING}.`;
    throw refuse('BAD_USER_INPUT', message);
  }
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  for (const item of items) checkValue(item, name, nesting + 1);
}
