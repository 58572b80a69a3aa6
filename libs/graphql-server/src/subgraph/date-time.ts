import { GraphQLScalarType, valueFromASTUntyped } from 'graphql';
import { z } from 'zod';
import { refuse } from '../errors/refuse.js';

const instant = z
  .union([z.iso.datetime({ offset: true }), z.int()])
  .transform((value) => new Date(value))
  .pipe(z.date());

export const dateTimeScalar = new GraphQLScalarType<Date, string>({
  name: 'DateTime',
  description: 'An instant. Sent as ISO 8601 in UTC; accepted as that or as epoch milliseconds.',
  serialize: (value) => (value instanceof Date ? value : parseInstant(value)).toISOString(),
  parseValue: parseInstant,
  parseLiteral: (node) => parseInstant(valueFromASTUntyped(node)),
});

function parseInstant(value: unknown): Date {
  const { data } = instant.safeParse(value);
  if (data !== undefined) return data;
  throw refuse(
    'BAD_USER_INPUT',
    'A DateTime should be ISO 8601 with a time zone, such as "2030-01-31T09:30:00Z", or epoch milliseconds.',
  );
}
