import { isDeepStrictEqual } from 'node:util';
import { type Answer, ApiError } from './api-error.js';
import type { StripeRequest } from './endpoints.js';

/** The first request with each idempotency key of each account, and its answer. */
export class IdempotencyKeys {
  readonly #firstUses = new Map<string, { request: StripeRequest; answer?: Answer }>();

  /** What `prepare` throws leaves the key unused. What its function gives is replayed from then on. */
  async once(request: StripeRequest, prepare: () => () => Promise<Answer>): Promise<Answer> {
    if (request.idempotencyKey === undefined) return prepare()();
    if (request.idempotencyKey.length > 255) throw new ApiError('The idempotency key is too long.');

    const key = `${request.account} ${request.idempotencyKey}`;
    const first = this.#firstUses.get(key);
    if (first) return replay(request, first.request, first.answer);

    const execute = prepare();
    this.#firstUses.set(key, { request });
    const answer = await execute();
    this.#firstUses.set(key, { request, answer });
    return answer;
  }
}

function replay(request: StripeRequest, first: StripeRequest, answer: Answer | undefined): Answer {
  const parts = ['call', 'id', 'parameters'] as const;
  if (!parts.every((part) => isDeepStrictEqual(request[part], first[part]))) {
    throw new ApiError('This key was used with other parameters.', { type: 'idempotency_error' });
  }
  if (!answer) {
    throw new ApiError('A request with this key is under way.', {
      status: 409,
      code: 'idempotency_key_in_use',
    });
  }
  return { ...answer, headers: { 'idempotent-replayed': 'true', 'stripe-should-retry': 'false' } };
}
