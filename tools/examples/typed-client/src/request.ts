import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { print } from 'graphql';

const url = `${process.env.SHOP_URL ?? 'http://127.0.0.1:4000'}/graphql`;

/** The document decides the types of its variables and of its result. */
export async function request<Data, Variables>(
  document: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query: print(document), variables }),
  });
  const { data, errors } = (await response.json()) as { data: Data; errors?: Error[] };
  if (errors) throw new Error(errors.map(({ message }) => message).join('\n'));
  return data;
}
