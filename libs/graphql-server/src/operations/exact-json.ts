import { randomUUID } from 'node:crypto';

/** A double holds any 15 digits. This finds longer numbers, and a few strings that look like them. */
const LONG_NUMBER = /[:,[]\s*-?\d[\d.]{15}/;
const STRING_OR_LONG_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.]{15,}(?:e[+-]?\d+)?/gi;

/** Node 20's `JSON` takes no raw numbers, so they pass through it as strings that begin with this. */
const MARK = randomUUID();
const MARKED_NUMBER = new RegExp(`"${MARK}([^"]+)"`, 'g');

/** How many marks the current call of `stringifyExactJson` has written. */
let markCount: number | undefined;

/** A JSON number that a double would change, such as 9007199254740993 in a custom scalar. */
export class ExactNumber {
  readonly #digits: string;

  constructor(digits: string) {
    this.#digits = digits;
  }

  toString(): string {
    return this.#digits;
  }

  toJSON(): string | number {
    if (markCount === undefined) return Number(this.#digits);
    markCount++;
    return MARK + this.#digits;
  }
}

/** Like `JSON.parse`, with an `ExactNumber` for each number that would lose digits. */
export function parseExactJson(text: string): unknown {
  // First, since the patterns are quick only on valid JSON.
  const parsed: unknown = JSON.parse(text);
  if (!LONG_NUMBER.test(text)) return parsed;

  const marked = text.replace(STRING_OR_LONG_NUMBER, (token) =>
    token.startsWith('"') || String(Number(token)) === token ? token : `"${MARK}${token}"`,
  );
  if (marked === text) return parsed;
  return JSON.parse(marked, (_key, value: unknown) =>
    typeof value === 'string' && value.startsWith(MARK)
      ? new ExactNumber(value.slice(MARK.length))
      : value,
  );
}

/** Like `JSON.stringify`, with all the digits of each `ExactNumber`. */
export function stringifyExactJson(value: unknown): string {
  markCount = 0;
  try {
    const text = JSON.stringify(value);
    return markCount === 0 ? text : text.replace(MARKED_NUMBER, '$1');
  } finally {
    markCount = undefined;
  }
}

/** The value as `JSON.parse` would have given it. */
export function roundNumbers<Value>(value: Value): Value {
  return hasExactNumber(value) ? (JSON.parse(JSON.stringify(value)) as Value) : value;
}

function hasExactNumber(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return value instanceof ExactNumber || Object.values(value).some(hasExactNumber);
}
