import { isInterfaceType, isIntrospectionType, isObjectType, type GraphQLSchema } from 'graphql';
import { Counter, type Registry } from 'prom-client';
import type { FieldUsage } from './field-usage.js';

interface FieldReport {
  readonly field: string;
  readonly count: number;
  readonly lastUsedAt: string | null;
  readonly clients: string[];
  readonly deprecationReason?: string;
}

export interface UsageReport {
  readonly since: string;
  readonly deprecatedInUse: FieldReport[];
  /** Every field of the schema, used or not. */
  readonly fields: FieldReport[];
}

export function reportUsage(usage: FieldUsage, schema: GraphQLSchema): UsageReport {
  const tallies = usage.read();
  const fields = Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) || isInterfaceType(type))
    .filter((type) => !isIntrospectionType(type))
    .flatMap((type) =>
      Object.values(type.getFields()).map(({ name, deprecationReason }): FieldReport => {
        const field = `${type.name}.${name}`;
        const tally = tallies.get(field);
        return {
          field,
          count: tally?.count ?? 0,
          lastUsedAt: tally ? new Date(tally.lastUsedAt).toISOString() : null,
          clients: [...(tally?.clients ?? [])].sort(),
          deprecationReason: deprecationReason ?? undefined,
        };
      }),
    )
    .sort((one, other) => one.field.localeCompare(other.field));

  return {
    since: usage.since.toISOString(),
    deprecatedInUse: fields.filter((field) => field.count > 0 && isDeprecated(field)),
    fields,
  };
}

/** The counts are copied at each scrape, so a request pays nothing for them. */
export function exposeUsageMetrics(
  registry: Registry,
  usage: FieldUsage,
  served: { readonly schema: GraphQLSchema },
): void {
  new Counter({
    name: 'pannier_field_usage_total',
    help: 'Operations that selected each field.',
    labelNames: ['field', 'deprecated'],
    registers: [registry],
    collect() {
      this.reset();
      for (const report of reportUsage(usage, served.schema).fields) {
        this.inc({ field: report.field, deprecated: String(isDeprecated(report)) }, report.count);
      }
    },
  });
}

function isDeprecated({ deprecationReason }: FieldReport): boolean {
  return deprecationReason !== undefined;
}
