import { createSourceEventStream, execute, OperationTypeNode } from 'graphql';
import type { ExecutionResult, GraphQLSchema } from 'graphql';
import { compileQuery, isCompiledQuery } from 'graphql-jit';
import type {
  Engine,
  Operation,
  OperationRequest,
  Payload,
  Variables,
} from '../operations/engine.js';
import type { Caller } from '../service/caller.js';

type Run = (
  root: unknown,
  context: unknown,
  variables: Variables,
) => ExecutionResult | Promise<ExecutionResult>;

/** Compiling a larger operation would hold the event loop. */
const MAX_COMPILED_SIZE = 500;

/** Executes operations with a schema's own resolvers. */
export function createResolverEngine(
  schema: GraphQLSchema,
  createContext: (caller: Caller) => object,
): Engine {
  return {
    schema,
    prepare(operation) {
      const run = compileWhenRepeated(schema, operation);

      function answer(request: OperationRequest, event?: unknown): Payload | Promise<Payload> {
        const { caller, variables } = request;
        const result = run(event, createContext(caller), variables);
        const { trace } = caller;
        if (trace === undefined) return result;
        return Promise.resolve(result).then((done) => ({ ...done, extensions: { trace } }));
      }

      if (operation.definition.operation !== OperationTypeNode.SUBSCRIPTION) return answer;

      return async function subscribe(request) {
        const events = await createSourceEventStream({
          schema,
          document: operation.document,
          contextValue: createContext(request.caller),
          variableValues: request.variables,
        });
        if (!(Symbol.asyncIterator in events)) return events;
        return mapEvents(events, (event) => answer(request, event));
      };
    },
  };
}

/** Compiling costs as much as many runs, and a document with its values written in comes only once. */
function compileWhenRepeated(schema: GraphQLSchema, { document, size }: Operation): Run {
  const interpret: Run = (rootValue, contextValue, variableValues) =>
    execute({ schema, document, rootValue, contextValue, variableValues });
  if (size > MAX_COMPILED_SIZE) return interpret;

  let run = interpret;
  let runs = 0;
  return (root, context, variables) => {
    if (++runs === 2) {
      const compiled = compileQuery(schema, document);
      if (isCompiledQuery(compiled)) run = compiled.query;
    }
    return run(root, context, variables);
  };
}

/** An async generator would hold back `return()` until the next event, which may never come. */
function mapEvents(
  events: AsyncIterable<unknown>,
  toPayload: (event: unknown) => Payload | Promise<Payload>,
): AsyncIterableIterator<Payload> {
  const source = events[Symbol.asyncIterator]();
  return {
    async next() {
      const step = await source.next();
      return step.done ? step : { value: await toPayload(step.value) };
    },
    async return() {
      await source.return?.();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
