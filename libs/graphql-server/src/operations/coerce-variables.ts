import {
  getVariableValues,
  isNonNullType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import type { GraphQLSchema } from 'graphql';
import { Refusals, refuse, withCode } from '../errors/refuse.js';
import type { Operation, Variables } from './engine.js';
import { roundNumbers } from './exact-json.js';
import { checkVariableTexts } from './storable-text.js';

const MAX_ERRORS = 20;

/** Gives the function that checks an operation's variables and coerces them. */
export function createVariableCoercer(
  schema: GraphQLSchema,
  operation: Operation,
): (variables: Variables) => Variables {
  const definitions = operation.definition.variableDefinitions ?? [];
  const neverNull = findVariablesInNonNullPlaces(schema, operation);

  return function coerceVariables(variables) {
    checkVariableTexts(variables);
    const result = getVariableValues(schema, definitions, roundNumbers(variables), {
      maxErrors: MAX_ERRORS,
    });
    if (result.errors) {
      throw new Refusals(result.errors.map((error) => withCode('BAD_USER_INPUT', error)));
    }
    for (const name of neverNull) {
      if (result.coerced[name] !== null) continue;
      throw refuse('BAD_USER_INPUT', `Variable "$${name}" is null where a value is required.`);
    }
    return result.coerced;
  };
}

/**
 * A default lets a nullable variable stand where null may not. graphql-js notices an explicit null
 * there only while executing, with an error that cannot be told from a fault of ours.
 */
function findVariablesInNonNullPlaces(schema: GraphQLSchema, { document }: Operation): Set<string> {
  const names = new Set<string>();
  const typeInfo = new TypeInfo(schema);
  visit(
    document,
    visitWithTypeInfo(typeInfo, {
      [Kind.VARIABLE]({ name }) {
        if (isNonNullType(typeInfo.getInputType())) names.add(name.value);
      },
    }),
  );
  return names;
}
