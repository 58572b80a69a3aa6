import { type GraphQLCompositeType, type GraphQLLeafType, isEnumType } from 'graphql';
import type { Selection, Shape } from './selection.js';

const STRING = String.raw`"[^"\\\0-\x1f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\0-\x1f]*)*"`;
/** Only a number that JavaScript would print just so. */
const NUMBER = String.raw`(?!-0[^.]|-?[\d.]{16})-?(?:0|[1-9]\d*)(?:\.\d{0,5}[1-9])?`;
const BOOLEAN = 'true|false';
const CUSTOM_SCALAR = [NUMBER, STRING, BOOLEAN].join('|');
const NOTHING = '(?!)';

const builtInScalars = new Map([
  ['String', STRING],
  ['ID', STRING],
  ['Boolean', BOOLEAN],
  ['Float', NUMBER],
  ['Int', String.raw`0|-?[1-9]\d{0,8}`],
]);

/** Both bound the memory of the pattern's engine. */
const MAX_PATTERN_LENGTH = 8000;
const MAX_TEXT_LENGTH = 2_000_000;

/**
 * Gives the test of whether a subgraph's reply is the very result that shaping would make of it:
 * valid JSON with no errors, the client's keys in the client's order, and values that their types
 * allow. No text can be read in two ways, so one that fails does so in linear time.
 */
export function createVerbatimTest(
  selection: Selection,
  rootType: GraphQLCompositeType,
): ((text: string) => boolean) | undefined {
  const source = `^\\{"data":${objectPattern(selection, rootType)}\\}$`;
  if (source.length > MAX_PATTERN_LENGTH) return undefined;
  const pattern = new RegExp(source);
  return (text) => text.length <= MAX_TEXT_LENGTH && pattern.test(text);
}

/** No name in GraphQL has a character that means something to a pattern. */
function objectPattern(selection: Selection, type: GraphQLCompositeType): string {
  const { fields, typename } = selection.on(type);
  const members = fields.map(({ key, fetchKey, shape }) => {
    if (shape.kind === 'typename') return `"${key}":"${typename}"`;
    return key === fetchKey ? `"${key}":${valuePattern(shape)}` : NOTHING;
  });
  return `\\{${members.join()}\\}`;
}

function valuePattern(shape: Shape): string {
  const orNull = (pattern: string): string => `(?:${pattern}${shape.isRequired ? '' : '|null'})`;
  switch (shape.kind) {
    case 'leaf':
      return orNull(leafPattern(shape.type));
    case 'list':
      return orNull(String.raw`\[(?:${valuePattern(shape.item)}(?:,(?!\])|(?=\])))*\]`);
    case 'object':
      return orNull(shape.isAbstract ? NOTHING : objectPattern(shape.selection, shape.type));
    default:
      return NOTHING;
  }
}

function leafPattern(type: GraphQLLeafType): string {
  if (!isEnumType(type)) return builtInScalars.get(type.name) ?? CUSTOM_SCALAR;
  const values = type.getValues().map(({ name }) => `"${name}"`);
  return values.join('|');
}
