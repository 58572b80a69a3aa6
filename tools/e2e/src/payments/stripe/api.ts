import type { IncomingMessage, RequestListener } from 'node:http';
import { text } from 'node:stream/consumers';
import { type Answer, ApiError } from './api-error.js';
import { type Call, type Endpoints, ROUTES, type StripeRequest } from './endpoints.js';
import { IdempotencyKeys } from './idempotency.js';
import { decodeForm } from './parameters.js';

/**
 * `fail-before` and `fail-after` are a 500 without and with the work, which is stored under the
 * request's key. `rate-limit` (429) and `unavailable` (503) do nothing and store nothing.
 */
export type RequestVerdict =
  | 'pass'
  | 'drop-request'
  | 'drop-reply'
  | 'fail-before'
  | 'fail-after'
  | 'rate-limit'
  | 'unavailable';

type Hook<Verdict> = (request: StripeRequest) => Verdict | void | Promise<Verdict | void>;

export interface ApiControls {
  /** Every request with the right key. Set its length to zero to start a new count. */
  readonly requests: StripeRequest[];
  /** Asked as a request arrives. It may take its time, which delays the request. */
  onRequest: Hook<RequestVerdict> | undefined;
  /** Asked after the work, and so not for a replay. Meanwhile, the request's key gives 409. */
  onReply: Hook<'pass' | 'drop-reply' | 'fail-after'> | undefined;
}

const failure = (status: number): Answer =>
  new ApiError('Something went wrong here.', { status, type: 'api_error' }).answer;

export function serveApi(
  secretKey: string,
  endpoints: Endpoints,
  controls: ApiControls,
): RequestListener {
  const keys = new IdempotencyKeys();

  /** Gives nothing if the connection is to break. */
  async function answer(incoming: IncomingMessage): Promise<Answer | undefined> {
    if (incoming.headers.authorization !== `Bearer ${secretKey}`) {
      throw new ApiError('The API key is wrong.', { status: 401 });
    }
    const request = await readRequest(incoming);
    controls.requests.push(request);

    let verdict = await controls.onRequest?.(request);
    if (verdict === 'drop-request') return undefined;

    async function execute(work: () => object): Promise<Answer> {
      if (verdict === 'fail-before') return failure(500);
      const result = attempt(work);
      verdict = (await controls.onReply?.(request)) ?? verdict;
      return verdict === 'fail-after' ? failure(500) : result;
    }
    const result =
      turnAway(verdict) ??
      (await keys
        .once(request, () => execute.bind(undefined, endpoints[request.call](request)))
        .catch(answerOf));
    request.status = result.status;
    return verdict === 'drop-reply' ? undefined : result;
  }

  return (incoming, response) => {
    answer(incoming)
      .catch(answerOf)
      .then((result) => {
        if (!result) return response.destroy();
        const headers = { 'content-type': 'application/json', ...result.headers };
        return response.writeHead(result.status, headers).end(JSON.stringify(result.body));
      })
      .catch((error: unknown) => {
        response.destroy();
        // Anything but a caller that hung up is a mistake in a test or in the stand-in.
        if (incoming.complete) throw error;
      });
  };
}

async function readRequest(incoming: IncomingMessage): Promise<StripeRequest> {
  const { method, url = '', headers } = incoming;
  const [path, query = ''] = url.split('?');
  for (const [call, route] of Object.entries(ROUTES)) {
    const match = route.exec(`${method} ${path}`);
    if (!match) continue;
    const isPost = method === 'POST';
    return {
      call: call as Call,
      id: match[1] ?? '',
      account: headers['stripe-account']?.toString(),
      idempotencyKey: isPost ? headers['idempotency-key']?.toString() : undefined,
      parameters: decodeForm(isPost ? await text(incoming) : query),
    };
  }
  throw new ApiError(`There is no route "${method} ${path}".`, { status: 404 });
}

function turnAway(verdict: RequestVerdict | void): Answer | undefined {
  if (verdict === 'unavailable') return failure(503);
  if (verdict !== 'rate-limit') return undefined;
  return new ApiError('There are too many requests.', { status: 429, code: 'rate_limit' }).answer;
}

function attempt(work: () => object): Answer {
  try {
    return { status: 200, body: work() };
  } catch (error) {
    return answerOf(error);
  }
}

function answerOf(error: unknown): Answer {
  if (error instanceof ApiError) return error.answer;
  throw error;
}
