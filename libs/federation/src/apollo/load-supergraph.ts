import {
  isInterfaceObjectType,
  operationFromDocument,
  Supergraph as ApolloSupergraph,
} from '@apollo/federation-internals';
import type { Identity } from '@pannier/graphql-server';
import type { FastifyBaseLogger } from 'fastify';
import { Kind, parse, print, visit, type DocumentNode, type GraphQLSchema } from 'graphql';
import { applyAccessRules, type Access } from '../operation/access-rules.js';
import { addDeferDirective } from '../operation/defer-directive.js';
import {
  ACCESS_FEATURES,
  listUnsupported,
  readAccessRules,
  supportedFeatures,
} from './features.js';
import { readFieldSets } from './field-sets.js';
import { loadGateway } from './load-gateway.js';
import { protectValues } from './protect-values.js';
import { findReferences, type References } from './references.js';
import { createStageRunner, type RunStage } from './run-stage.js';
import { splitPlan, type Stages } from './split-plan.js';
import { StandIns } from './stand-ins.js';

export interface Supergraph {
  /** What clients see. */
  readonly schema: GraphQLSchema;
  /** By the names of the subgraphs. */
  readonly urls: ReadonlyMap<string, string>;
  /** The names under which a plan fetches keys and required fields. */
  readonly reservedNames: ReadonlySet<string>;
  /** The interfaces that some subgraph knows only as an `@interfaceObject`. */
  readonly interfaceObjects: ReadonlySet<string>;
  readonly references: References;
  /** Present if any type or field has `@authenticated` or `@requiresScopes`. */
  readonly accessOf: ((identity: Identity) => Access) | undefined;
  readonly plan: (document: DocumentNode) => Stages;
  readonly run: RunStage;
}

export async function loadSupergraph(sdl: string, log: FastifyBaseLogger): Promise<Supergraph> {
  const original = ApolloSupergraph.build(sdl, { supportedFeatures });
  // This also checks the subgraphs, which would not pass once they have stand-ins.
  const subgraphTypes = original
    .subgraphs()
    .values()
    .flatMap(({ schema }) => schema.objectTypes());
  for (const reason of listUnsupported(original.schema)) log.warn(reason);
  const source = parse(sdl, { noLocation: true });
  const standIns = new StandIns();
  const fieldSets = readFieldSets(source, (fieldSet) => standIns.name(fieldSet));
  const gateway = await loadGateway(print(makeAccessOptional(standIns.addTo(source))), log);
  const { apiSchema, queryPlanner, supergraphSchema: fullSchema, urls } = gateway;
  const schema = addDeferDirective(original.apiSchema().toGraphQLJSSchema());

  return {
    schema,
    urls,
    reservedNames: fieldSets.names,
    interfaceObjects: new Set(subgraphTypes.filter(isInterfaceObjectType).map(({ name }) => name)),
    references: findReferences(subgraphTypes),
    accessOf: applyAccessRules(readAccessRules(original.schema)),
    plan(document) {
      const operation = operationFromDocument(apiSchema, protectValues(schema, document), {
        validate: false,
      });
      return splitPlan(queryPlanner.buildQueryPlan(operation), { fieldSets, standIns, fullSchema });
    },
    run: createStageRunner(schema, gateway),
  };
}

/** Without `for: SECURITY`, `ApolloGateway` passes over a feature that it does not know. */
function makeAccessOptional(supergraph: DocumentNode): DocumentNode {
  return visit(supergraph, {
    Directive: {
      leave(link) {
        const isAccess = link.arguments?.some(
          ({ value }) => value.kind === Kind.STRING && ACCESS_FEATURES.includes(value.value),
        );
        if (!isAccess) return undefined;
        return { ...link, arguments: link.arguments?.filter(({ name }) => name.value !== 'for') };
      },
    },
  });
}
