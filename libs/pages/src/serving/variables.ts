import {
  getNullableType,
  type GraphQLInputObjectType,
  type GraphQLType,
  isInputObjectType,
  isListType,
  isScalarType,
} from 'graphql';
import type { PageQuery } from '../templates/page-query.js';

export type Params = Readonly<Record<string, string | string[] | undefined>>;

const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

/** `on` is what a checkbox sends. */
const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['on', true],
  ['false', false],
  ['0', false],
]);

/** Gives each variable the parameter of its name. An empty one, as forms send, counts as unset. */
export function toVariables(
  variableTypes: PageQuery['variableTypes'],
  findParam: (name: string) => Params[string],
): Record<string, unknown> {
  const entries = [...variableTypes].flatMap(([name, type]): [string, unknown][] => {
    const texts = [findParam(name) ?? []].flat().filter((text) => text !== '');
    return texts.length > 0 ? [[name, coerce(texts, type)]] : [];
  });
  return Object.fromEntries(entries);
}

/** A text that does not fit its type stays a text, so that the API refuses it in its own words. */
function coerce(texts: string[], declared: GraphQLType | undefined): unknown {
  const type = getNullableType(declared);
  if (isListType(type)) return texts.map((text) => coerce([text], type.ofType));

  const [text = ''] = texts;
  if (isInputObjectType(type)) return toObject(text, type);
  const scalar = isScalarType(type) ? type.name : undefined;
  if (scalar === 'Boolean') return BOOLEANS.get(text) ?? text;
  if ((scalar === 'Int' || scalar === 'Float') && NUMBER.test(text)) return Number(text);
  return text;
}

/** `Size:M` fills the fields in their order. The last takes the rest; in the others `\` escapes. */
function toObject(text: string, type: GraphQLInputObjectType): Record<string, unknown> {
  const fields = Object.values(type.getFields());
  const parts = [''];
  for (const [piece] of text.matchAll(/\\?./gsu)) {
    if (parts.length === fields.length) parts[parts.length - 1] += piece;
    else if (piece === ':') parts.push('');
    else parts[parts.length - 1] += piece.replace(/^\\(?=.)/s, '');
  }
  const types = new Map(fields.map((field) => [field.name, field.type]));
  return toVariables(types, (name) => parts[fields.findIndex((field) => field.name === name)]);
}
