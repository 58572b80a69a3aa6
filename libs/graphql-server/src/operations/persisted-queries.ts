import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { HttpRefusal } from '../errors/refuse.js';
import { isObject, refuseRequest, type OperationParameters } from './parameters.js';

const MAX_QUERIES = 5000;
const MAX_CHARACTERS = 8_000_000;

/** Gives a request's document: the one that it holds, or the one that its hash was sent with before. */
export function createQueryFinder(): (parameters: OperationParameters) => string {
  const queries = new LRUCache<string, string>({
    max: MAX_QUERIES,
    maxSize: MAX_CHARACTERS,
    sizeCalculation: (query) => query.length + 1,
  });

  return function findQuery({ query, extensions }) {
    if (extensions?.persistedQuery == null) {
      if (query === undefined) throw refuseRequest('The request has no "query".');
      return query;
    }

    const hash = readHash(extensions.persistedQuery);
    if (query === undefined) return queries.get(hash) ?? reportMiss();
    if (createHash('sha256').update(query).digest('hex') !== hash) {
      throw refuseRequest('The "sha256Hash" is not the hash of the "query".');
    }
    queries.set(hash, query);
    return query;
  };
}

function readHash(persistedQuery: unknown): string {
  const { version, sha256Hash } = isObject(persistedQuery) ? persistedQuery : {};
  if (version === 1 && typeof sha256Hash === 'string') return sha256Hash.toLowerCase();
  throw refuseRequest('"persistedQuery" should have the "version" 1 and a "sha256Hash".');
}

/** Clients match this very message, and some read it only from a 200. */
function reportMiss(): never {
  throw new HttpRefusal(200, 'PERSISTED_QUERY_NOT_FOUND', 'PersistedQueryNotFound');
}
