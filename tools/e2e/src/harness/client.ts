import type { FormattedExecutionResult } from 'graphql';

export type Answer = FormattedExecutionResult;
type Variables = Record<string, unknown>;

export interface RequestOptions {
  token?: string;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

export interface Client {
  /** The service's origin. */
  readonly url: string;
  /** Posts an operation and gives the whole answer. */
  query: (query: string, variables?: Variables, options?: RequestOptions) => Promise<Answer>;
  /** The same for an operation that must succeed: it gives the data, and throws on any error. */
  data: <Data = Record<string, unknown>>(
    query: string,
    variables?: Variables,
    options?: RequestOptions,
  ) => Promise<Data>;
}

/** `ownHeaders` go with every operation. */
export function createClient(url: string, ownHeaders?: Record<string, string>): Client {
  const query: Client['query'] = async (text, variables, { token, headers, signal } = {}) => {
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        ...(token && { authorization: `Bearer ${token}` }),
        ...ownHeaders,
        ...headers,
      },
      body: JSON.stringify({ query: text, variables }),
      signal,
    });
    return (await response.json()) as Answer;
  };
  return {
    url,
    query,
    async data<Data>(text: string, variables?: Variables, options?: RequestOptions) {
      const { data, errors } = await query(text, variables, options);
      if (errors) throw new Error(`The operation failed: ${JSON.stringify(errors)}`);
      return data as Data;
    },
  };
}
