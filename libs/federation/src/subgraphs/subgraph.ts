import { BatchingClient, createJsonClient, stringifyExactJson } from '@pannier/graphql-server';
import type { Instrumentation } from '@pannier/loader';
import type { FastifyInstance } from 'fastify';
import { copyAnswer, type Answer, type Fetch } from '../data/answer.js';
import type { CallContext } from './call-context.js';
import { callSubgraph, type Endpoint } from './call-subgraph.js';
import { Representations } from './entities.js';
import { createEntityFetcher, type EntityFetcher } from './entity-fetcher.js';
import type { PassThrough } from './pass-through.js';
import { SocketPool } from './socket-pool.js';

interface SubgraphOptions extends Pick<Endpoint, 'name' | 'timeoutMs' | 'passThrough'> {
  readonly url: string;
  readonly instrumentation: Instrumentation;
}

/** One subgraph as the gateway reaches it: by HTTP, and by its WebSockets. */
export class Subgraph {
  readonly url: string;
  readonly sockets: SocketPool;
  readonly passThrough: PassThrough;
  readonly #endpoint: Endpoint;
  readonly #fetchEntities: EntityFetcher;

  constructor(app: FastifyInstance, options: SubgraphOptions) {
    const { name, url, timeoutMs, passThrough, instrumentation } = options;
    const { pathname, search } = new URL(url);
    const { log } = app;
    const client = createJsonClient(app, { name, url, timeoutMs });
    this.url = url;
    this.passThrough = passThrough;
    this.#endpoint = {
      name,
      client,
      batches: new BatchingClient(client, { name, path: pathname + search, log, instrumentation }),
      path: pathname + search,
      timeoutMs,
      passThrough,
      log,
    };
    this.#fetchEntities = createEntityFetcher(this.#endpoint, instrumentation);
    this.sockets = new SocketPool({ name, url: url.replace(/^http/, 'ws'), timeoutMs, log });
  }

  /** Never rejects for a failure of the subgraph: that is an answer with an error. */
  fetch(fetch: Fetch, isEntities: boolean, context: CallContext): Promise<Answer[]> {
    const { sentFetches } = context;
    if (sentFetches === undefined) return this.#send(fetch, isEntities, context);

    // Fetches that differ only in how often they name an entity are the same call.
    const all = new Representations([(fetch.variables.representations ?? [null]) as unknown[]]);
    const representations = isEntities ? all.distinct : undefined;
    const call = { ...fetch, variables: { ...fetch.variables, representations } };
    const key = stringifyExactJson([this.#endpoint.name, call]);
    const sent = sentFetches.get(key) ?? this.#send(call, isEntities, context);
    sentFetches.set(key, sent);
    return sent.then((answers) => all.distribute(answers.map(copyAnswer)).flat());
  }

  /** For the one fetch of a plan. An answer that `verbatim` accepts comes as text. */
  fetchRoot(
    fetch: Fetch,
    context: CallContext,
    verbatim?: (text: string) => boolean,
  ): Promise<Answer> {
    return callSubgraph(this.#endpoint, fetch, context, { verbatim });
  }

  #send(fetch: Fetch, isEntities: boolean, context: CallContext): Promise<Answer[]> {
    if (isEntities) return this.#fetchEntities(fetch, context);
    return callSubgraph(this.#endpoint, fetch, context).then((answer) => [answer]);
  }
}
