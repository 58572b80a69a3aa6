import {
  type DocumentNode,
  type FragmentDefinitionNode,
  getNamedType,
  type GraphQLSchema,
  type GraphQLType,
  isInputObjectType,
  Kind,
  type OperationDefinitionNode,
  OperationTypeNode,
  print,
  separateOperations,
  typeFromAST,
  TypeInfo,
  validate,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import { type Template, TemplateError } from './template.js';

export type Fragments = ReadonlyMap<string, FragmentDefinitionNode>;

export interface PageQuery {
  /** The operation with the fragments that it uses. */
  readonly text: string;
  readonly operation: OperationDefinitionNode;
  readonly fragments: Fragments;
  readonly variableTypes: ReadonlyMap<string, GraphQLType | undefined>;
  /** Whether it can return what belongs to one visitor. */
  readonly isPersonal: boolean;
}

/** Of two fragments with one name, the later counts. */
function gatherFragments(templates: readonly Template[]): Fragments {
  return new Map(
    templates
      .flatMap(({ definitions }) => definitions)
      .filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION)
      .map((fragment) => [fragment.name.value, fragment]),
  );
}

/** Joins a page's query to its own fragments and those of the partials, and validates it. */
export function compileQuery(
  page: Template,
  partials: readonly Template[],
  schema: GraphQLSchema,
  personalTypes: readonly string[],
): PageQuery | undefined {
  if (page.definitions.length === 0) return undefined;
  const operation = findOperation(page);
  const fragments = gatherFragments([...partials, page]);
  const whole: DocumentNode = {
    kind: Kind.DOCUMENT,
    definitions: [operation, ...fragments.values()],
  };
  const [document = whole] = Object.values(separateOperations(whole));

  const [error] = validate(schema, document);
  if (error) throw TemplateError.fromGraphQL(page.path, error);

  return {
    text: print(document),
    operation,
    fragments,
    variableTypes: readVariableTypes(page, operation, schema),
    isPersonal: selectsAny(document, schema, personalTypes),
  };
}

function findOperation({ path, definitions }: Template): OperationDefinitionNode {
  const [operation, ...others] = definitions.filter(
    ({ kind }) => kind !== Kind.FRAGMENT_DEFINITION,
  );
  if (operation?.kind !== Kind.OPERATION_DEFINITION || others.length > 0) {
    throw new TemplateError(path, 'A page should hold one query, and otherwise only fragments.');
  }
  if (operation.operation !== OperationTypeNode.QUERY) {
    throw new TemplateError(path, `A page can run a query, but not a ${operation.operation}.`);
  }
  return operation;
}

function readVariableTypes(
  page: Template,
  { variableDefinitions = [] }: OperationDefinitionNode,
  schema: GraphQLSchema,
): PageQuery['variableTypes'] {
  return new Map(
    variableDefinitions.map(({ variable, type: typeNode, defaultValue }) => {
      const name = variable.name.value;
      const type = typeFromAST(schema, typeNode);
      if (isInputObjectType(getNamedType(type)) && !defaultValue) {
        throw new TemplateError(
          page.path,
          `"$${name}" is an input object, so it needs a default value.`,
        );
      }
      return [name, type];
    }),
  );
}

function selectsAny(
  document: DocumentNode,
  schema: GraphQLSchema,
  types: readonly string[],
): boolean {
  const typeInfo = new TypeInfo(schema);
  let isFound = false;
  visit(
    document,
    visitWithTypeInfo(typeInfo, {
      SelectionSet() {
        isFound ||= types.includes(typeInfo.getParentType()?.name ?? '');
      },
    }),
  );
  return isFound;
}
