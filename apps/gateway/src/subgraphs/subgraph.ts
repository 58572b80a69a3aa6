import type { GraphQLDataSource, GraphQLDataSourceProcessOptions } from '@apollo/gateway';
import { createJsonClient, stringifyExactJson, type Variables } from '@pannier/graphql-server';
import type { Instrumentation } from '@pannier/loader';
import type { FastifyInstance } from 'fastify';
import type { Execution } from '../execution/execution.js';
import { protectNestedLists } from '../execution/nested-lists.js';
import type { StageContext } from '../execution/run-stage.js';
import type { FetchDocument, PreparedFetch } from '../planning/prepare-fetch.js';
import type { JsonObject } from '../response/json.js';
import { SocketPool } from '../subscriptions/socket-pool.js';
import { copyAnswer, type Answer } from './answer.js';
import { callSubgraph, type Endpoint, type Fetch } from './call-subgraph.js';
import { Representations } from './entities.js';
import { createEntityFetcher, type EntityFetcher } from './entity-fetcher.js';
import { fetchRequiring } from './fetch-requiring.js';
import type { PassThrough } from './pass-through.js';
import { toFetched } from './to-fetched.js';

interface SubgraphOptions {
  readonly name: string;
  readonly url: string;
  readonly timeoutMs: number;
  readonly passThrough: PassThrough;
  readonly instrumentation: Instrumentation;
}

/** One subgraph as the gateway reaches it: the data source for its fetches, and its WebSockets. */
export class Subgraph implements GraphQLDataSource<StageContext> {
  readonly sockets: SocketPool;
  readonly passThrough: PassThrough;
  readonly #endpoint: Endpoint;
  readonly #fetchEntities: EntityFetcher;

  constructor(app: FastifyInstance, options: SubgraphOptions) {
    const { name, url, timeoutMs, passThrough, instrumentation } = options;
    const { pathname, search } = new URL(url);
    const { log } = app;
    const client = createJsonClient(app, { name, url, timeoutMs });
    this.passThrough = passThrough;
    this.#endpoint = { name, client, path: pathname + search, timeoutMs, passThrough, log };
    this.#fetchEntities = createEntityFetcher(this.#endpoint, instrumentation);
    this.sockets = new SocketPool({
      name,
      url: url.replace(/^http/, 'ws'),
      timeoutMs,
      onLoss: (err) => log.warn({ subgraph: name, err }, 'subscription socket lost'),
    });
  }

  /** Never rejects for a fault of the subgraph: its errors travel with the data. */
  async process(
    options: GraphQLDataSourceProcessOptions<StageContext>,
  ): Promise<{ data: JsonObject | null }> {
    if (!('incomingRequestContext' in options)) throw new Error('Only operations are sent on.');
    const { execution } = options.context;
    const { fetch } = options.document as FetchDocument;

    const answers = await this.#answer(fetch, options.request.variables ?? {}, execution);
    const objects = answers.map((answer) => toFetched(answer, fetch, execution.unplacedErrors));
    if (execution.supergraph.hasNestedLists) objects.forEach(protectNestedLists);
    return { data: fetch.isEntities ? { _entities: objects } : (objects[0] ?? null) };
  }

  #answer(fetch: PreparedFetch, variables: Variables, execution: Execution): Promise<Answer[]> {
    const { text, isEntities, requires } = fetch;
    if (!requires) return this.#sendOnce({ query: text, variables }, isEntities, execution);
    return fetchRequiring(variables.representations as JsonObject[], {
      schema: execution.supergraph.fullSchema,
      fetch,
      requires,
      send: (query, representations) =>
        this.#sendOnce({ query, variables: { ...variables, representations } }, true, execution),
    });
  }

  #sendOnce(fetch: Fetch, isEntities: boolean, execution: Execution): Promise<Answer[]> {
    const { sentFetches } = execution;
    if (sentFetches === undefined) return this.#send(fetch, isEntities, execution);

    // Fetches that differ only in how often they name an entity are the same call.
    const all = new Representations([(fetch.variables.representations ?? [null]) as unknown[]]);
    const representations = isEntities ? all.distinct : undefined;
    const call = { ...fetch, variables: { ...fetch.variables, representations } };
    const key = stringifyExactJson([this.#endpoint.name, call]);
    const sent = sentFetches.get(key) ?? this.#send(call, isEntities, execution);
    sentFetches.set(key, sent);
    return sent.then((answers) => all.distribute(answers.map(copyAnswer)).flat());
  }

  #send(fetch: Fetch, isEntities: boolean, execution: Execution): Promise<Answer[]> {
    if (isEntities) return this.#fetchEntities(fetch, execution);
    return callSubgraph(this.#endpoint, fetch, execution).then((answer) => [answer]);
  }
}
