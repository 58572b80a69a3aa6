import type { OperationTypeNode } from 'graphql';
import { LRUCache } from 'lru-cache';
import { refuse } from '../errors/refuse.js';
import type { Caller } from '../service/caller.js';
import { createVariableCoercer } from './coerce-variables.js';
import type { Delivery, Engine, Operation, Outcome, Variables } from './engine.js';
import { indexFragments, parseDocument } from './parse-document.js';
import { selectOperation } from './select-operation.js';
import { checkFragmentCycles, validateDocument } from './validate-document.js';
import { checkValidationWork } from './validation-work.js';

export interface DocumentRules {
  readonly maxTokens: number;
  readonly allowsIntrospection: boolean;
  /** Refuses an operation by throwing. It runs before validation, so names may be unknown. */
  readonly checkOperation?: (operation: Operation) => void;
}

/** A document after all the work that does not depend on the request. */
export interface PreparedOperation {
  readonly type: OperationTypeNode;
  /** Its type and name, for logs and spans. */
  readonly title: string;
  /** A rough count of the bytes that it keeps alive. */
  readonly weight: number;
  execute(caller: Caller, variables?: Variables, delivery?: Delivery): Outcome | Promise<Outcome>;
}

export type Prepare = (query: string, operationName: string | undefined) => PreparedOperation;

const MAX_CACHED_OPERATIONS = 1000;
const MAX_CACHED_BYTES = 48_000_000;
const MAX_TITLE_LENGTH = 80;

/** Parses, checks and prepares each document once. */
export function createPreparer(
  engine: Engine,
  rules: DocumentRules,
  onLookup: (isHit: boolean) => void,
): Prepare {
  const cache = new LRUCache<string, PreparedOperation>({
    max: MAX_CACHED_OPERATIONS,
    maxSize: MAX_CACHED_BYTES,
    sizeCalculation: ({ weight }) => weight,
  });

  return function prepare(query, operationName = '') {
    const key = `${operationName.length} ${operationName}${query}`;
    const known = cache.get(key);
    onLookup(known !== undefined);
    if (known !== undefined) return known;

    try {
      const prepared = prepareAnew(engine, rules, query, operationName || undefined);
      cache.set(key, prepared);
      return prepared;
    } catch (error) {
      // All that reads a document is recursive, the parser first of all.
      if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
      throw refuse('QUERY_TOO_DEEP', 'The document is nested too deeply to be read.');
    }
  };
}

/** Each step bounds the time that the next can take. */
function prepareAnew(
  engine: Engine,
  rules: DocumentRules,
  query: string,
  operationName: string | undefined,
): PreparedOperation {
  const { schema } = engine;
  const document = parseDocument(query, rules.maxTokens);
  const fragments = indexFragments(document);
  checkFragmentCycles(schema, document);
  const operation = selectOperation(document, fragments, operationName);
  rules.checkOperation?.(operation);
  checkValidationWork(document, fragments);
  validateDocument(schema, document, rules.allowsIntrospection);

  const coerceVariables = createVariableCoercer(schema, operation);
  const execute = engine.prepare(operation);
  const { operation: type, name } = operation.definition;
  return {
    type,
    title: name ? `${type} ${name.value}`.slice(0, MAX_TITLE_LENGTH) : type,
    weight: 4 * query.length + 300 * (document.tokenCount ?? 0) + 2000 * operation.size,
    execute: (caller, variables = {}, delivery) =>
      execute({ caller, variables, coercedVariables: coerceVariables(variables), ...delivery }),
  };
}
