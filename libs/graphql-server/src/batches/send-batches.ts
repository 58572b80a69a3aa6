import { DataLoader, type Instrumentation } from '@pannier/loader';
import type { FastifyBaseLogger } from 'fastify';
import { CallFailure } from '../calls/call-failure.js';
import type { JsonClient, JsonRequest } from '../calls/json-client.js';
import type { JsonResponse } from '../calls/json-response.js';
import { REQUEST_ID_HEADER } from '../observability/request-id.js';
import { BATCH_HEADER, BATCH_TYPE } from './format.js';
import { PendingAnswers } from './pending-answers.js';

export interface BatchOptions {
  /** The other service, as messages name it. */
  readonly name: string;
  /** Where it takes batches. */
  readonly path: string;
  readonly log: FastifyBaseLogger;
  readonly instrumentation: Instrumentation;
}

/** Larger batches save little more, and leave one service idle while the other works. */
const BATCH_SIZE = 25;
/** A larger request gains little from company. */
const MAX_BODY_LENGTH = 32_000;
/** After a refusal, by a proxy or by a replica of an older release. */
const PAUSE_MS = 60_000;

/**
 * Sends the requests that meet in one turn of the event loop in one call, once the other service has
 * offered that. Each gets its answer as soon as that is ready. One without company goes as it is.
 */
export class BatchingClient implements Pick<JsonClient, 'request'> {
  readonly #client: JsonClient;
  readonly #options: BatchOptions;
  /** Apart, since only a call of reads may be cancelled or sent twice. */
  readonly #reads: DataLoader<JsonRequest, JsonResponse>;
  readonly #writes: DataLoader<JsonRequest, JsonResponse>;
  #isOffered = false;
  #pausedUntil = 0;

  constructor(client: JsonClient, options: BatchOptions) {
    this.#client = client;
    this.#options = options;
    const gather = (kind: string): DataLoader<JsonRequest, JsonResponse> =>
      new DataLoader((requests) => Promise.resolve(this.#send(requests) as never[]), {
        name: `${options.name} ${kind}`,
        cache: false,
        maxBatchSize: BATCH_SIZE,
        batchScheduleFn: (send) => setImmediate(send),
        instrumentation: options.instrumentation,
      });
    this.#reads = gather('reads');
    this.#writes = gather('writes');
  }

  get takesBatches(): boolean {
    return this.#isOffered && performance.now() >= this.#pausedUntil;
  }

  request(request: JsonRequest): Promise<JsonResponse> {
    const { caller, body = '', isRead } = request;
    const mayJoin = this.takesBatches && caller?.sharesWork && body.length <= MAX_BODY_LENGTH;
    if (!mayJoin) return this.#sendAlone(request);
    return (isRead ? this.#reads : this.#writes).load(request);
  }

  async #sendAlone(request: JsonRequest): Promise<JsonResponse> {
    const response = await this.#client.request(request);
    if (response.status === 200) this.#isOffered = response.headers[BATCH_HEADER] !== undefined;
    return response;
  }

  #send(requests: readonly JsonRequest[]): Promise<JsonResponse>[] {
    if (requests.length === 1) return requests.map((request) => this.#sendAlone(request));
    const pending = new PendingAnswers(this.#options.name, requests);
    const [{ isRead, caller }] = requests as [JsonRequest];
    const sent = this.#client.request({
      method: 'POST',
      path: this.#options.path,
      headers: { 'content-type': BATCH_TYPE },
      body: `[${requests.map(writeRequest).join()}]`,
      isRead,
      caller,
      until: pending,
      onLine: (line) => pending.answer(line),
    });
    sent.then(
      (response) => this.#finish(pending, response),
      (failure: CallFailure) => this.#fail(pending, failure),
    );
    return pending.responses;
  }

  /** Those of a batch that was turned away have not run, and go one by one. An outage is theirs too. */
  #finish(pending: PendingAnswers, response: JsonResponse): void {
    const { name, log } = this.#options;
    const { status } = response;
    if (pending.size === 0) return;
    if (status < 300) return this.#fail(pending, new CallFailure(name, 'malformed'));
    const isOutage = status >= 500 || status === 429;
    if (!isOutage) {
      this.#pausedUntil = performance.now() + PAUSE_MS;
      log.warn({ subgraph: name, status }, 'a batch was refused, so calls go alone for a minute');
    }
    for (const { request, resolve } of pending.takeRest()) {
      resolve(isOutage ? response : this.#sendAlone(request));
    }
  }

  /** A read has a second try when its socket dies. The call has had that, unless its reply began. */
  #fail(pending: PendingAnswers, failure: CallFailure): void {
    const { name, log } = this.#options;
    const rest = pending.takeRest();
    const requestIds = rest.map(({ request }) => request.caller?.requestId);
    if (rest.length > 0) log.warn({ subgraph: name, requestIds }, 'a batch was left unanswered');
    const wasCut = pending.hasAnswered && failure.reason === 'unreachable';
    for (const { request, resolve, reject } of rest) {
      if (wasCut && request.isRead) resolve(this.#sendAlone(request));
      else reject(failure);
    }
  }
}

function writeRequest({ headers, caller, body }: JsonRequest): string {
  const own = JSON.stringify({ ...headers, [REQUEST_ID_HEADER]: caller?.requestId });
  return `{"headers":${own},"body":${body}}`;
}
