import type { Client } from '../../harness/index.js';

/** The first error of an answer, with its extensions as properties. */
export class Refusal extends Error {
  declare readonly code: string;

  constructor(message: string, extensions: object | undefined) {
    super(message);
    Object.assign(this, extensions);
  }
}

/** Sends an operation with one root field. It gives that field's value, or throws a `Refusal`. */
export type Ask = <Value>(operation: string, variables?: Record<string, unknown>) => Promise<Value>;

export function askAs(client: Client, token: string | undefined): Ask {
  return async <Value>(operation: string, variables?: Record<string, unknown>) => {
    const { data, errors: [error] = [] } = await client.query(operation, variables, { token });
    if (error) throw new Refusal(error.message, error.extensions);
    return Object.values(data ?? {})[0] as Value;
  };
}

/** Waits for all, and sorts them into the values and the refusals. */
export async function race<Value>(
  calls: Promise<Value>[],
): Promise<{ won: Value[]; lost: Refusal[] }> {
  const results = await Promise.allSettled(calls);
  return {
    won: results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : [])),
    lost: results.flatMap((result) =>
      result.status === 'rejected' ? [result.reason as Refusal] : [],
    ),
  };
}

export function times<Value>(count: number, make: (index: number) => Value): Value[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
