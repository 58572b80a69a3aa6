import { Departure } from '@pannier/graphql-server';
import { SharedBatches, type Instrumentation } from '@pannier/loader';
import type { Execution } from '../execution/execution.js';
import type { Answer } from './answer.js';
import { callSubgraph, type Endpoint, type Fetch } from './call-subgraph.js';
import { blamesNoEntity, Representations, splitByEntity } from './entities.js';

/** Sends an `_entities` operation, and gives an answer for each of its representations. */
export type EntityFetcher = (fetch: Fetch, execution: Execution) => Promise<Answer[]>;

interface Ask {
  readonly fetch: Fetch;
  readonly execution: Execution;
}

const MAX_MERGED_FETCHES = 50;

/** A larger fetch gains little from company, and would keep it waiting. */
const MAX_MERGEABLE_REPRESENTATIONS = 250;

/** A merged call has failed in a way that one of its requests alone may have caused. */
class SharedRefusal extends Error {}

/**
 * Merges the entity fetches of requests that meet in one turn of the event loop. None ever joins a
 * call that has been sent, so a read cannot miss a write that finished before it.
 *
 * A whole fetch is one key of the shared batch, which costs a request one load and not one for
 * each of its entities.
 */
export function createEntityFetcher(
  endpoint: Endpoint,
  instrumentation: Instrumentation,
): EntityFetcher {
  const merged = new SharedBatches((asks: readonly Ask[]) => fetchTogether(endpoint, asks), {
    name: `${endpoint.name} fetches`,
    maxBatchSize: MAX_MERGED_FETCHES,
    retryAlone: (error) => error instanceof SharedRefusal,
    instrumentation,
  });

  return function fetchEntities(fetch, execution) {
    const ask = { fetch, execution };
    if (
      execution.caller.sharesWork &&
      representationsOf(ask).length <= MAX_MERGEABLE_REPRESENTATIONS
    ) {
      return merged.loader(partitionOf(ask), { cache: false }).load(ask);
    }
    return fetchTogether(endpoint, [ask]).then((answers) => answers.flat());
  };
}

/** Only calls that differ in nothing but their representations are merged. */
function partitionOf({ fetch: { query, variables }, execution }: Ask): string {
  const otherVariables = JSON.stringify({ ...variables, representations: undefined });
  return `${execution.caller.authorization ?? ''}\n${otherVariables}\n${query}`;
}

function representationsOf({ fetch }: Ask): readonly unknown[] {
  return fetch.variables.representations as readonly unknown[];
}

async function fetchTogether(endpoint: Endpoint, asks: readonly Ask[]): Promise<Answer[][]> {
  const [{ fetch, execution }] = asks as [Ask];
  const representations = new Representations(asks.map(representationsOf));
  const { distinct } = representations;

  const everyone = new Departure();
  let waitingCount = asks.length;
  const listenings = asks.map((ask) =>
    ask.execution.caller.onLeave(() => {
      if (--waitingCount === 0) everyone.leave();
    }),
  );

  const variables = { ...fetch.variables, representations: distinct };
  const answer = await callSubgraph(
    endpoint,
    { query: fetch.query, variables },
    execution,
    everyone,
  );
  for (const stopListening of listenings) stopListening();

  if (asks.length > 1 && blamesNoEntity(answer)) throw new SharedRefusal();
  return representations.distribute(splitByEntity(endpoint.name, answer, distinct.length));
}
