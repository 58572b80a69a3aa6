import type { NamedType, Schema } from '@apollo/federation-internals';
import type { Identity } from '@pannier/graphql-server';
import type { GraphQLFormattedError } from 'graphql';

/** What one identity may not see. */
export interface Access {
  /** Equal for identities that are refused the same things in the same words. */
  readonly key: string;
  /** By coordinate, such as `Product` or `Product.cost`. */
  readonly refusals: ReadonlyMap<string, GraphQLFormattedError>;
}

interface Rule {
  readonly coordinate: string;
  /** A token needs all the scopes of any one of these lists. */
  readonly scopes: readonly (readonly string[])[];
}

export const fullAccess: Access = { key: '', refusals: new Map() };

/** Reads `@authenticated` and `@requiresScopes`. Gives nothing for a supergraph that has neither. */
export function readAccessRules(supergraph: Schema): ((identity: Identity) => Access) | undefined {
  const rules = ['authenticated', 'requiresScopes'].flatMap((name) => readRules(supergraph, name));
  if (rules.length === 0) return undefined;
  const known = new WeakMap<Identity, Access>();

  return function accessOf(identity) {
    const access = known.get(identity) ?? check(rules, identity);
    known.set(identity, access);
    return access;
  };
}

function readRules(supergraph: Schema, name: string): Rule[] {
  const feature = supergraph.coreFeatures?.getByIdentity(`https://specs.apollo.dev/${name}`);
  const directive = feature && supergraph.directive(feature.directiveNameInSchema(name));
  return [...(directive?.applications() ?? [])].map((application) => ({
    coordinate: (application.parent as NamedType).coordinate,
    scopes: (application.arguments() as Partial<Rule>).scopes ?? [[]],
  }));
}

function check(rules: readonly Rule[], { role, scopes: held = [] }: Identity): Access {
  const isGuest = role === 'guest';
  const broken = rules.filter(
    ({ scopes }) => isGuest || !scopes.some((all) => all.every((scope) => held.includes(scope))),
  );
  return {
    key: isGuest ? 'guest' : broken.map((rule) => rules.indexOf(rule)).join(),
    refusals: new Map(broken.map((rule) => [rule.coordinate, toRefusal(rule, isGuest)])),
  };
}

function toRefusal({ coordinate, scopes }: Rule, isGuest: boolean): GraphQLFormattedError {
  const needed = scopes.map((all) => all.map((scope) => `"${scope}"`).join(' and ')).join(', or ');
  return {
    message: `"${coordinate}" needs a token${needed && ` with the scope ${needed}`}.`,
    extensions: { code: isGuest ? 'UNAUTHENTICATED' : 'FORBIDDEN' },
  };
}
