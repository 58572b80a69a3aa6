import {
  astFromValue,
  getNamedType,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type GraphQLType,
  isEnumType,
  isInputObjectType,
  isIntrospectionType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  print,
} from 'graphql';

type Field = GraphQLField<unknown, unknown>;
type Input = GraphQLArgument | GraphQLInputField;

interface Described {
  description?: string | null;
  deprecationReason?: string | null;
}

/** The text of docs/api-reference.md, as Markdown that Prettier has yet to align. */
export function renderApiReference(schema: GraphQLSchema): string {
  const roots = {
    Queries: schema.getQueryType(),
    Mutations: schema.getMutationType(),
    Subscriptions: schema.getSubscriptionType(),
  };
  const types = Object.values(schema.getTypeMap())
    .filter((type) => isOurs(type) && !Object.values(roots).some((root) => root === type))
    .sort(byName);
  const kinds = {
    Objects: types.filter(isObjectType),
    Inputs: types.filter(isInputObjectType),
    Enums: types.filter(isEnumType),
    Scalars: types.filter(isScalarType),
  };

  return [
    '# API reference',
    'Generated from the schema by `npm run schema`. The [API guide](api.md) shows how to use it.',
    ...Object.entries(roots).flatMap(([title, root]) => (root ? renderRoot(title, root) : [])),
    ...Object.entries(kinds).flatMap(([title, kind]) => [
      `## ${title}`,
      ...kind.flatMap(renderType),
    ]),
  ].join('\n\n');
}

function renderRoot(title: string, root: GraphQLObjectType): string[] {
  const fields = Object.values(root.getFields()).sort(byName);
  return [
    `## ${title}`,
    ...fields.flatMap((field) => [
      `### \`${field.name}\`: ${link(field.type)}`,
      describe(field),
      table(['Argument', 'Type', 'Description'], field.args.map(inputRow)),
    ]),
  ];
}

function renderType(type: GraphQLNamedType): string[] {
  return [`### ${type.name}`, describe(type), renderMembers(type)];
}

function renderMembers(type: GraphQLNamedType): string {
  const headings = ['Field', 'Type', 'Description'];
  if (isObjectType(type)) return table(headings, Object.values(type.getFields()).map(fieldRow));
  if (isInputObjectType(type))
    return table(headings, Object.values(type.getFields()).map(inputRow));
  if (!isEnumType(type)) return '';
  const rows = type.getValues().map((value) => [`\`${value.name}\``, describe(value)]);
  return table(['Value', 'Description'], rows);
}

function fieldRow(field: Field): string[] {
  const parameters = field.args.map((arg) => `${arg.name}: ${String(arg.type)}${defaultOf(arg)}`);
  const signature = parameters.length > 0 ? `(${parameters.join(', ')})` : '';
  return [`\`${field.name}${signature}\``, link(field.type), describe(field)];
}

function inputRow(input: Input): string[] {
  return [`\`${input.name}${defaultOf(input)}\``, link(input.type), describe(input)];
}

function defaultOf({ defaultValue, type }: Input): string {
  const value = astFromValue(defaultValue, type);
  return value ? ` = ${print(value)}` : '';
}

function describe({ description, deprecationReason }: Described): string {
  const warning = deprecationReason ? ` **Deprecated.** ${deprecationReason}` : '';
  return `${description ?? ''}${warning}`.replaceAll(/\s+/g, ' ').trim();
}

function link(type: GraphQLType): string {
  const named = getNamedType(type);
  const text = `\`${String(type)}\``;
  return isOurs(named) ? `[${text}](#${named.name.toLowerCase()})` : text;
}

function table(headings: string[], rows: string[][]): string {
  if (rows.length === 0) return '';
  return [headings, headings.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

function isOurs(type: GraphQLNamedType): boolean {
  return !isIntrospectionType(type) && !isSpecifiedScalarType(type);
}

function byName(left: { name: string }, right: { name: string }): number {
  return left.name.localeCompare(right.name, 'en');
}
