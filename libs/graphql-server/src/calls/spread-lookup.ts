import { lookup as systemLookup, type LookupAddress, type LookupAllOptions } from 'node:dns';
import type { LookupFunction } from 'node:net';

type LookupAll = (
  hostname: string,
  options: LookupAllOptions,
  callback: (error: NodeJS.ErrnoException | null, addresses: LookupAddress[]) => void,
) => void;

/**
 * Puts another of a name's addresses first for each new connection, so that a pool spreads over
 * the replicas behind one name. Node goes on to the next address when one does not answer.
 */
export function createSpreadLookup(lookupAll: LookupAll = systemLookup): LookupFunction {
  let turn = 0;

  return function lookup(hostname, options, callback) {
    lookupAll(hostname, { ...options, all: true }, (error, found) => {
      if (error) return callback(error, []);
      // A resolver may shuffle them itself, which would undo the turns.
      const sorted = found.toSorted((one, other) => one.address.localeCompare(other.address));
      const start = turn++ % sorted.length;
      callback(null, [...sorted.slice(start), ...sorted.slice(0, start)]);
    });
  };
}
