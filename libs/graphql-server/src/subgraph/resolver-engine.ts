import { createSourceEventStream, execute, OperationTypeNode, type GraphQLSchema } from 'graphql';
import type { Engine, Operation, OperationRequest, Payload } from '../operations/engine.js';
import { roundNumbers } from '../operations/exact-json.js';
import type { Caller } from '../service/caller.js';
import { compileOperation, type CompileOptions, type Run } from './compile-operation.js';

/** Executes operations with a schema's own resolvers. */
export function createResolverEngine(
  schema: GraphQLSchema,
  createContext: (caller: Caller) => object,
  options: CompileOptions,
): Engine {
  return {
    schema,
    prepare(operation) {
      const run = compileWhenRepeated(schema, operation, options);

      function answer(request: OperationRequest, event?: unknown): Payload | Promise<Payload> {
        const { caller } = request;
        const result = run(event, createContext(caller), request);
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
          variableValues: roundNumbers(request.variables),
        });
        if (!(Symbol.asyncIterator in events)) return events;
        return mapEvents(events, (event) => answer(request, event));
      };
    },
  };
}

/** Compiling costs as much as many runs, and a document with its values written in comes only once. */
function compileWhenRepeated(
  schema: GraphQLSchema,
  operation: Operation,
  options: CompileOptions,
): Run {
  const { document } = operation;
  let run: Run = (rootValue, contextValue, { variables }) =>
    execute({ schema, document, rootValue, contextValue, variableValues: roundNumbers(variables) });
  let runs = 0;
  return (root, context, request) => {
    if (++runs === 2) run = compileOperation(schema, operation, options) ?? run;
    return run(root, context, request);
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
