import type { GraphQLDataSource, GraphQLDataSourceProcessOptions } from '@apollo/gateway';
import { createJsonClient } from '@pannier/graphql-server';
import type { Instrumentation } from '@pannier/loader';
import type { FastifyInstance } from 'fastify';
import type { Execution } from '../execution/execution.js';
import type { StageContext } from '../execution/run-stage.js';
import type { JsonObject } from '../response/json.js';
import { SocketPool } from '../subscriptions/socket-pool.js';
import { copyAnswer, type Answer } from './answer.js';
import { callSubgraph, type Endpoint, type Fetch } from './call-subgraph.js';
import { createEntityFetcher, type EntityFetcher } from './entity-fetcher.js';

interface SubgraphOptions {
  readonly name: string;
  readonly url: string;
  readonly timeoutMs: number;
  readonly instrumentation: Instrumentation;
}

/** How the planner begins each `_entities` operation. No client can name the type `_Any`. */
const ENTITY_OPERATION = 'query($representations:[_Any!]!';

/** One subgraph as the gateway reaches it: the data source for its fetches, and its WebSockets. */
export class Subgraph implements GraphQLDataSource<StageContext> {
  readonly sockets: SocketPool;
  readonly #endpoint: Endpoint;
  readonly #fetchEntities: EntityFetcher;

  constructor(app: FastifyInstance, { name, url, timeoutMs, instrumentation }: SubgraphOptions) {
    const { pathname, search } = new URL(url);
    const client = createJsonClient(app, { name, url, timeoutMs });
    this.#endpoint = { name, client, path: pathname + search };
    this.#fetchEntities = createEntityFetcher(this.#endpoint, instrumentation);
    this.sockets = new SocketPool({
      url: url.replace(/^http/, 'ws'),
      timeoutMs,
      onLoss: (err) => app.log.warn({ subgraph: name, err }, 'subscription socket lost'),
    });
  }

  /** Never rejects for a fault of the subgraph: its errors travel with the data. */
  async process(
    options: GraphQLDataSourceProcessOptions<StageContext>,
  ): Promise<{ data: JsonObject | null }> {
    if (!('incomingRequestContext' in options)) throw new Error('Only operations are sent on.');
    const { context, pathInIncomingRequest: place = [] } = options;
    const fetch = options.request as Fetch;
    const isEntities = fetch.query.startsWith(ENTITY_OPERATION);

    const answers = await this.#fetchOnce(fetch, isEntities, context.execution);
    const objects = context.tags.attach(answers, fetch.query, place);
    return { data: isEntities ? { _entities: objects } : (objects[0] ?? null) };
  }

  #fetchOnce(fetch: Fetch, isEntities: boolean, execution: Execution): Promise<Answer[]> {
    const { sentFetches } = execution;
    if (sentFetches === undefined) return this.#fetch(fetch, isEntities, execution);

    const key = JSON.stringify([this.#endpoint.name, fetch.query, fetch.variables]);
    const sent = sentFetches.get(key) ?? this.#fetch(fetch, isEntities, execution);
    sentFetches.set(key, sent);
    return sent.then((answers) => answers.map(copyAnswer));
  }

  #fetch(fetch: Fetch, isEntities: boolean, execution: Execution): Promise<Answer[]> {
    if (isEntities) return this.#fetchEntities(fetch, execution);
    return callSubgraph(this.#endpoint, fetch, execution).then((answer) => [answer]);
  }
}
