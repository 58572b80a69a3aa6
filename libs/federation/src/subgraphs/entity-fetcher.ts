import { Cancellation, stringifyExactJson, within } from '@pannier/graphql-server';
import { SharedBatches, type Instrumentation } from '@pannier/loader';
import type { Answer, Fetch } from '../data/answer.js';
import type { CallContext } from './call-context.js';
import { callSubgraph, type Endpoint, mayShare } from './call-subgraph.js';
import { blamesNoEntity, Representations, splitByEntity } from './entities.js';

/** Sends an `_entities` operation, and gives an answer for each of its representations. */
export type EntityFetcher = (fetch: Fetch, context: CallContext) => Promise<Answer[]>;

interface EntityRequest {
  readonly fetch: Fetch;
  readonly context: CallContext;
}

const MAX_MERGED_FETCHES = 50;

/** A larger fetch gains little from company, and would keep it waiting. */
const MAX_MERGEABLE_REPRESENTATIONS = 250;

/** The share of the timeout after which a merged call is taken to be held up by one entity. */
const PATIENCE = 1 / 4;

/**
 * Merges the entity fetches of requests that meet in one turn of the event loop. None ever joins a
 * call that has been sent, so a read cannot miss a write that finished before it.
 *
 * A whole fetch is one key of the shared batch, which costs a request one load and not one for
 * each of its entities. A subgraph that takes batches shares the work itself, at less cost.
 */
export function createEntityFetcher(
  endpoint: Endpoint,
  instrumentation: Instrumentation,
): EntityFetcher {
  const merged = new SharedBatches(
    (requests: readonly EntityRequest[]) => fetchTogether(endpoint, requests),
    {
      name: `${endpoint.name} fetches`,
      maxBatchSize: MAX_MERGED_FETCHES,
      retryAlone: false,
      instrumentation,
    },
  );

  return function fetchEntities(fetch, context) {
    const request = { fetch, context };
    const mayMerge =
      mayShare(endpoint, context) &&
      !endpoint.batches.takesBatches &&
      representationsOf(request).length <= MAX_MERGEABLE_REPRESENTATIONS;
    if (!mayMerge) return fetchAlone(endpoint, request);
    const loader = merged.loader(partitionOf(endpoint, request), { cache: false });
    return loader.load(request) as Promise<Answer[]>;
  };
}

/** Merged calls differ only in their representations. */
function partitionOf(endpoint: Endpoint, { fetch, context }: EntityRequest): string {
  const headers = endpoint.passThrough.requestHeaders(context.caller);
  const others = { ...fetch.variables, representations: undefined };
  return stringifyExactJson([headers, others]) + fetch.query;
}

function representationsOf({ fetch }: EntityRequest): readonly unknown[] {
  return fetch.variables.representations as readonly unknown[];
}

async function fetchAlone(endpoint: Endpoint, request: EntityRequest): Promise<Answer[]> {
  const representations = new Representations([representationsOf(request)]);
  const answer = await callSubgraph(endpoint, askingFor(request, representations), request.context);
  return distribute(endpoint, answer, representations)[0] as Answer[];
}

/** A call that is slow, or fails as one entity could have made it fail, is also sent for each request. */
async function fetchTogether(
  endpoint: Endpoint,
  requests: readonly EntityRequest[],
): Promise<(Answer[] | Promise<Answer[]>)[]> {
  const representations = new Representations(requests.map(representationsOf));
  const sent = send(endpoint, requests, representations);
  const isShared = requests.length > 1 && !representations.areAllAlike();
  const answer = await (isShared ? within(endpoint.timeoutMs * PATIENCE, sent, undefined) : sent);
  if (answer && !(isShared && blamesNoEntity(answer))) {
    return distribute(endpoint, answer, representations);
  }

  const late = sent.then((last) =>
    last.isOutage || blamesNoEntity(last) ? [] : distribute(endpoint, last, representations),
  );
  return requests.map((request, index) => {
    const alone = fetchAlone(endpoint, request);
    return Promise.race([alone, late.then((answers) => answers[index] ?? alone)]);
  });
}

/** The call is cancelled once all its requests have left. */
async function send(
  endpoint: Endpoint,
  requests: readonly EntityRequest[],
  representations: Representations,
): Promise<Answer> {
  const [first] = requests as [EntityRequest];
  const everyone = new Cancellation();
  let waitingCount = requests.length;
  const listenings = requests.map((request) =>
    request.context.caller.onCancel(() => {
      if (--waitingCount === 0) everyone.cancel();
    }),
  );
  const answer = await callSubgraph(endpoint, askingFor(first, representations), first.context, {
    until: everyone,
  });
  for (const stopListening of listenings) stopListening();
  return answer;
}

function askingFor({ fetch }: EntityRequest, { distinct }: Representations): Fetch {
  return { ...fetch, variables: { ...fetch.variables, representations: distinct } };
}

function distribute({ name }: Endpoint, answer: Answer, sent: Representations): Answer[][] {
  return sent.distribute(splitByEntity(name, answer, sent.distinct.length));
}
