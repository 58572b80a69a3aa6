import {
  Kind,
  OperationTypeNode,
  parseType,
  TypeInfo,
  valueFromAST,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import type {
  DocumentNode,
  ExecutionResult,
  GraphQLInputType,
  GraphQLSchema,
  ValueNode,
  VariableNode,
} from 'graphql';
import { compileQuery, isCompiledQuery } from 'graphql-jit';
import type { Operation, OperationRequest } from '../operations/engine.js';

export type Run = (
  root: unknown,
  context: unknown,
  request: OperationRequest,
) => ExecutionResult | Promise<ExecutionResult>;

export interface CompileOptions {
  /**
   * A promise that each value of a built-in scalar or an enum is already as clients should get it,
   * with each `Int` within 32 bits. Compiled operations then skip its coercion, a fifth of a long list's time.
   */
  readonly hasTypedLeaves?: boolean;
}

/** Compiling a larger operation would hold the event loop. */
const MAX_COMPILED_SIZE = 500;

/** Every subgraph has this scalar, which takes any value as it is. */
const ANY = parseType('_Any');

/** Gives nothing for an operation that `graphql-jit` would not run as graphql-js does. */
export function compileOperation(
  schema: GraphQLSchema,
  operation: Operation,
  { hasTypedLeaves = false }: CompileOptions,
): Run | undefined {
  if (operation.size > MAX_COMPILED_SIZE || !compilesFaithfully(operation)) return undefined;
  const { document, values } = extractArguments(schema, operation.document);
  const compiled = compileQuery(schema, document, undefined, {
    disableLeafSerialization: hasTypedLeaves,
  });
  if (!isCompiledQuery(compiled)) return undefined;

  return (root, context, { coercedVariables }) => {
    const variables: Record<string, unknown> = {};
    for (const { variable, node, type } of values) {
      const value = valueFromAST(node, type, coercedVariables);
      if (value !== undefined) variables[variable.name.value] = value;
    }
    return compiled.query(root, context, variables);
  };
}

/**
 * `graphql-jit` mixes up the conditions of a field that is selected twice, goes on to the next
 * mutation after a required one has failed, and writes aliases such as `__proto__` into plain objects.
 */
function compilesFaithfully({ document, definition }: Operation): boolean {
  const [first, ...others] = definition.selectionSet.selections;
  const isOneField = first?.kind === Kind.FIELD && others.length === 0;
  let isFaithful = isOneField || definition.operation !== OperationTypeNode.MUTATION;
  visit(document, {
    Directive: () => void (isFaithful = false),
    Field: ({ alias }) => void (isFaithful &&= !(alias && alias.value in Object.prototype)),
  });
  return isFaithful;
}

interface ArgumentValue {
  readonly variable: VariableNode;
  readonly node: ValueNode;
  readonly type: GraphQLInputType;
}

/**
 * Puts an untyped variable in place of each argument, so that graphql-js does all coercion.
 * That of `graphql-jit` turns an omitted variable inside an object into null, for one.
 */
function extractArguments(
  schema: GraphQLSchema,
  original: DocumentNode,
): { document: DocumentNode; values: ArgumentValue[] } {
  const values: ArgumentValue[] = [];
  const typeInfo = new TypeInfo(schema);
  const extracted = visit(
    original,
    visitWithTypeInfo(typeInfo, {
      Argument: {
        leave(argument) {
          const name = { kind: Kind.NAME, value: `argument${values.length}` } as const;
          const variable = { kind: Kind.VARIABLE, name } as const;
          const type = typeInfo.getInputType() as GraphQLInputType;
          values.push({ variable, node: argument.value, type });
          return { ...argument, value: variable };
        },
      },
    }),
  );
  const variableDefinitions = values.map(({ variable }) => ({
    kind: Kind.VARIABLE_DEFINITION,
    variable,
    type: ANY,
  }));
  const document = visit(extracted, {
    OperationDefinition: (node) => ({ ...node, variableDefinitions }),
  });
  return { document, values };
}
