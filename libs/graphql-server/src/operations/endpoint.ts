import type { FastifyInstance } from 'fastify';
import { OperationTypeNode, type GraphQLFormattedError, type GraphQLSchema } from 'graphql';
import { formatErrors, formatThrown } from '../errors/format-errors.js';
import { refuse } from '../errors/refuse.js';
import {
  createOperationMetrics,
  type OperationMetrics,
} from '../observability/operation-metrics.js';
import type { Caller, IncomingRequest } from '../service/caller.js';
import { admit } from '../shops/admit.js';
import { isStream } from './engine.js';
import type { Engine, FormattedPayload, Payload, PayloadEntry } from './engine.js';
import type { OperationParameters } from './parameters.js';
import { createQueryFinder } from './persisted-queries.js';
import { createPreparer } from './prepare-operation.js';
import type { DocumentRules, Prepare, PreparedOperation } from './prepare-operation.js';

/** What all transports share: the way from a client's parameters to payloads that are fit for it. */
export class Endpoint {
  readonly metrics: OperationMetrics;
  readonly #app: FastifyInstance;
  readonly #rules: DocumentRules;
  readonly #findQuery = createQueryFinder();
  #current: { readonly schema: GraphQLSchema; readonly prepare: Prepare };

  constructor(app: FastifyInstance, engine: Engine, rules: DocumentRules) {
    this.metrics = createOperationMetrics(app.service.metrics);
    this.#app = app;
    this.#rules = rules;
    this.#current = this.#adopt(engine);
  }

  get schema(): GraphQLSchema {
    return this.#current.schema;
  }

  /** Operations in flight finish on the engine that they began on. */
  use(engine: Engine): void {
    this.#current = this.#adopt(engine);
  }

  prepare(parameters: OperationParameters): PreparedOperation {
    const prepared = this.#current.prepare(this.#findQuery(parameters), parameters.operationName);
    this.metrics.countOperation(prepared.type);
    return prepared;
  }

  /** Runs a query or a mutation inside the process. A refusal is a result with `errors`. */
  async run(
    parameters: OperationParameters,
    caller: Caller,
    request?: IncomingRequest,
  ): Promise<FormattedPayload> {
    try {
      const operation = this.prepare(parameters);
      if (request) request.operationTitle = operation.title;
      if (operation.type === OperationTypeNode.SUBSCRIPTION) {
        throw refuse('BAD_USER_INPUT', 'A subscription needs a WebSocket or server-sent events.');
      }
      const outcome = await operation.execute(caller, parameters.variables);
      if (isStream(outcome)) throw new Error('The engine gave parts where one result was due.');
      return this.format(outcome, caller.requestId);
    } catch (error) {
      return { errors: this.formatThrown(error, caller.requestId) };
    }
  }

  /** Rejects if the caller's shop has closed or gone since they came. */
  async readmit({ identity, shop }: Caller): Promise<void> {
    admit(identity, await this.#app.service.findShop(shop.id));
  }

  format(payload: Payload, requestId: string): FormattedPayload {
    const { errors, incremental, completed } = payload;
    if (!errors && !incremental && !completed) return payload;

    const formatEntry = <Entry extends PayloadEntry>(entry: Entry): Entry => ({
      ...entry,
      errors: entry.errors?.length
        ? this.#count(formatErrors(entry.errors, { log: this.#app.log, requestId }))
        : undefined,
    });
    return {
      ...formatEntry(payload),
      incremental: incremental?.map(formatEntry),
      completed: completed?.map(formatEntry),
    };
  }

  formatThrown(thrown: unknown, requestId: string): GraphQLFormattedError[] {
    return this.#count(formatThrown(thrown, { log: this.#app.log, requestId }));
  }

  #count(errors: GraphQLFormattedError[]): GraphQLFormattedError[] {
    for (const { extensions } of errors) this.metrics.countError(extensions?.code);
    return errors;
  }

  #adopt(engine: Engine): { schema: GraphQLSchema; prepare: Prepare } {
    const prepare = createPreparer(engine, this.#rules, this.metrics.countLookup);
    return { schema: engine.schema, prepare };
  }
}
