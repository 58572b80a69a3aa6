import {
  GraphQLError,
  NoFragmentCyclesRule,
  NoSchemaIntrospectionCustomRule,
  specifiedRules,
  validate,
} from 'graphql';
import type {
  ASTVisitor,
  DocumentNode,
  GraphQLSchema,
  ValidationContext,
  ValidationRule,
} from 'graphql';
import type { ErrorCode } from '../errors/codes.js';
import { Refusals, withCode } from '../errors/refuse.js';
import { isStorableText, refuseUnstorableText } from './storable-text.js';

const MAX_ERRORS = 20;

/** Comes before all else that follows fragments. */
export function checkFragmentCycles(schema: GraphQLSchema, document: DocumentNode): void {
  check(schema, document, [NoFragmentCyclesRule]);
}

export function validateDocument(
  schema: GraphQLSchema,
  document: DocumentNode,
  allowsIntrospection: boolean,
): void {
  const rules = [...specifiedRules, knownOperationTypesRule, storableTextsRule];
  check(
    schema,
    document,
    allowsIntrospection ? rules : [...rules, NoSchemaIntrospectionCustomRule],
  );
}

function check(schema: GraphQLSchema, document: DocumentNode, rules: ValidationRule[]): void {
  const errors = validate(schema, document, rules, { maxErrors: MAX_ERRORS });
  if (errors.length > 0) throw new Refusals(errors.map((error) => withCode(codeOf(error), error)));
}

/** A value that its scalar refuses is bad input, as a literal just as in a variable. */
function codeOf({ extensions, originalError }: GraphQLError): ErrorCode {
  const isBadValue = extensions.code === 'BAD_USER_INPUT' || originalError !== undefined;
  return isBadValue ? 'BAD_USER_INPUT' : 'GRAPHQL_VALIDATION_FAILED';
}

function knownOperationTypesRule(context: ValidationContext): ASTVisitor {
  return {
    OperationDefinition(node) {
      if (context.getSchema().getRootType(node.operation)) return;
      const message = `The schema has no ${node.operation}s.`;
      context.reportError(new GraphQLError(message, { nodes: node }));
    },
  };
}

function storableTextsRule(context: ValidationContext): ASTVisitor {
  return {
    StringValue({ value }) {
      if (!isStorableText(value)) context.reportError(refuseUnstorableText('A string'));
    },
  };
}
