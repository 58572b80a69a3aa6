import type { GraphQLFormattedError } from 'graphql';
import { createClient as createEventClient } from 'graphql-sse';
import { createClient, type Client as SocketClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import type { Answer, Client } from '../harness/index.js';

type Send = (
  service: Client,
  query: string,
  variables?: Record<string, unknown>,
) => Promise<Answer>;

export function openSocket({ url }: Client): SocketClient {
  const socketUrl = `${url.replace('http', 'ws')}/graphql`;
  return createClient({ url: socketUrl, webSocketImpl: WebSocket, retryAttempts: 0 });
}

export async function firstAnswer(answers: AsyncIterable<unknown>): Promise<Answer> {
  try {
    for await (const answer of answers) return answer as Answer;
    return {};
  } catch (errors) {
    if (!Array.isArray(errors)) throw errors;
    return { errors: errors as GraphQLFormattedError[] };
  }
}

/** The four ways to send an operation. */
export const transports: Readonly<Record<string, Send>> = {
  POST: (service, query, variables) => service.query(query, variables),
  async GET({ url }, query, variables = {}) {
    const search = new URLSearchParams({ query, variables: JSON.stringify(variables) });
    return (await (await fetch(`${url}/graphql?${search.toString()}`)).json()) as Answer;
  },
  WebSocket: (service, query, variables) =>
    firstAnswer(openSocket(service).iterate({ query, variables })),
  SSE: ({ url }, query, variables) =>
    firstAnswer(
      createEventClient({ url: `${url}/graphql`, retryAttempts: 0 }).iterate({ query, variables }),
    ),
};
