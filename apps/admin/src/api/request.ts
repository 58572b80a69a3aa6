import type { TypedDocumentString } from '../generated/operations.js';
import { chosenShop, readToken } from '../sign-in/session.js';
import { ApiError, throwErrors } from './api-error.js';

/** Who is asking, and for which shop. */
export async function callerHeaders(shop = chosenShop): Promise<Record<string, string>> {
  const token = await readToken();
  return {
    ...(token && { authorization: `Bearer ${token}` }),
    ...(shop && { 'x-pannier-shop': shop }),
  };
}

/** Posts to a route of the gateway that answers with JSON. Any error in that is thrown. */
export async function post<Answer>(path: string, body: Blob, shop = chosenShop): Promise<Answer> {
  const headers = await callerHeaders(shop);
  const answer: unknown = await fetch(path, { method: 'POST', headers, body })
    .then((response) => response.json())
    .catch(() => {
      throw new ApiError('The shop did not answer. Check the connection, and try again.');
    });
  throwErrors(answer);
  return answer as Answer;
}

export async function request<Result, Variables>(
  document: TypedDocumentString<Result, Variables>,
  variables: NoInfer<Variables>,
  shop = chosenShop,
): Promise<Result> {
  const json = JSON.stringify({ query: String(document), variables });
  const body = new Blob([json], { type: 'application/json' });
  return (await post<{ data: Result }>('/graphql', body, shop)).data;
}
