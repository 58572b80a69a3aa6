import type {
  DocumentNode,
  FragmentDefinitionNode,
  GraphQLError,
  GraphQLFormattedError,
  GraphQLSchema,
  OperationDefinitionNode,
} from 'graphql';
import type { Caller } from '../service/caller.js';

/** What executes operations behind all transports: a subgraph's resolvers, or the federation. */
export interface Engine {
  /** What documents are validated against. It never changes; a new schema is a new engine. */
  readonly schema: GraphQLSchema;

  /** Does the work that depends on the document alone. What it returns is cached with it. */
  prepare(operation: Operation): Execute;
}

/** An operation that is valid and within the document limits. */
export interface Operation {
  /** This operation and the fragments that it uses, and nothing else. */
  readonly document: DocumentNode;
  readonly definition: OperationDefinitionNode;
  readonly fragments: Readonly<Record<string, FragmentDefinitionNode>>;
  /** How many selections it has once its fragments are spread out. */
  readonly size: number;
}

/**
 * Gives one result, or a stream: of events for a subscription, of parts for `@defer`.
 * What it throws refuses the whole request, and what a stream throws is its last word.
 * When a stream is no longer wanted, the caller is cancelled and the stream's `return()` is called.
 */
export type Execute = (request: OperationRequest) => Outcome | Promise<Outcome>;

export type Outcome = Payload | AsyncIterable<Payload>;

/** What a transport can deliver, besides one plain result. */
export interface Delivery {
  /** The format in which the client takes deferred parts. Without one it needs a single result. */
  readonly deferFormat?: DeferFormat;
  /** Whether a single result may come as `json`. */
  readonly takesJson?: boolean;
}

export interface OperationRequest extends Delivery {
  readonly caller: Caller;
  /** As the client sent them, with every digit of a long number. They are known to be valid. */
  readonly variables: Variables;
  /** The same after coercion, with their defaults. */
  readonly coercedVariables: Variables;
}

export type Variables = Readonly<Record<string, unknown>>;

export type DeferFormat = '2022' | 'v0.2';

/**
 * A result, an event or a part, as it goes on the wire. Its `errors`, and those in `incremental`
 * and `completed`, are formatted on the way out, which masks each one that has no code.
 */
export interface Payload<Failure = GraphQLError | GraphQLFormattedError> {
  readonly data?: Record<string, unknown> | null;
  readonly errors?: readonly Failure[];
  readonly extensions?: Record<string, unknown>;
  /** A result with data and no errors, already printed. It stands alone. */
  readonly json?: string;
  readonly hasNext?: boolean;
  readonly pending?: readonly PayloadEntry<Failure>[];
  readonly incremental?: readonly PayloadEntry<Failure>[];
  readonly completed?: readonly PayloadEntry<Failure>[];
}

export interface PayloadEntry<Failure = GraphQLError | GraphQLFormattedError> {
  readonly id?: string;
  readonly label?: string;
  readonly path?: readonly (string | number)[];
  readonly data?: Record<string, unknown> | null;
  readonly errors?: readonly Failure[];
}

/** A payload that is fit for a client. */
export type FormattedPayload = Payload<GraphQLFormattedError>;

export function isStream<Item extends object>(
  outcome: Item | AsyncIterable<Item>,
): outcome is AsyncIterable<Item> {
  return Symbol.asyncIterator in outcome;
}
