import { amountToNumber, type Currency, WrittenAmount } from '@pannier/money';
import { defaultFieldResolver, getNamedType, isInputObjectType, isObjectType } from 'graphql';
import type { GraphQLFieldResolver, GraphQLSchema, GraphQLType } from 'graphql';
import { isObject } from '../operations/parameters.js';
import type { Caller } from '../service/caller.js';

type Resolver = GraphQLFieldResolver<unknown, { caller: Caller }>;

/**
 * Clients see decimals, and resolvers take and give an `Amount` in the currency of their shop.
 * A scalar cannot know the caller, so each field that takes or gives a `BigDecimal` converts it.
 */
export function convertAmounts(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      if (field.args.some((argument) => holdsAmount(argument.type))) {
        field.resolve = takingAmounts(field.resolve ?? defaultFieldResolver);
        field.subscribe &&= takingAmounts(field.subscribe);
      }
      if (holdsAmount(field.type))
        field.resolve = givingAmounts(field.resolve ?? defaultFieldResolver);
    }
  }
}

function holdsAmount(type: GraphQLType, seen = new Set<GraphQLType>()): boolean {
  const named = getNamedType(type);
  if (!isInputObjectType(named) || seen.has(named)) return named.name === 'BigDecimal';
  seen.add(named);
  return Object.values(named.getFields()).some((field) => holdsAmount(field.type, seen));
}

function takingAmounts(resolve: Resolver): Resolver {
  return (parent, given, context, info) =>
    resolve(parent, readAmounts(given, context.caller.currency), context, info);
}

function givingAmounts(resolve: Resolver): Resolver {
  return (parent, given, context, info) =>
    writeAmounts(resolve(parent, given, context, info), context.caller.currency);
}

function readAmounts(value: unknown, currency: Currency): unknown {
  if (value instanceof WrittenAmount) return value.in(currency);
  if (Array.isArray(value)) return value.map((item) => readAmounts(item, currency));
  if (!isObject(value) || value instanceof Date) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [name, readAmounts(inner, currency)]),
  );
}

function writeAmounts(value: unknown, currency: Currency): unknown {
  if (Number.isSafeInteger(value)) return amountToNumber(value as number, currency);
  if (value == null) return value;
  if (value instanceof Promise) return value.then((settled) => writeAmounts(settled, currency));
  if (Array.isArray(value)) return value.map((item) => writeAmounts(item, currency));
  throw new TypeError(`BigDecimal needs whole minor units, but got ${JSON.stringify(value)}.`);
}
