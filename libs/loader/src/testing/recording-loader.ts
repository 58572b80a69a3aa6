import { DataLoader, type Options } from '../index.js';
import type { Backend, Kind } from './kinds.js';

export interface Recording {
  readonly loader: DataLoader<unknown, unknown>;
  /** The keys of each call of the batch function. */
  readonly batches: unknown[][];
}

/** Each key loads as `<key>`. */
export const wrapKeys: Backend = (keys) => keys.map((key) => `<${String(key)}>`);

const createListLoader: Kind['create'] = (backend, options) =>
  new DataLoader(async (keys, env) => backend(keys, env), options);

export function recordingLoader(
  options: Options<unknown, unknown> = {},
  backend = wrapKeys,
  create = createListLoader,
): Recording {
  const batches: unknown[][] = [];
  const loader = create((keys, env) => {
    batches.push([...keys]);
    return backend(keys, env);
  }, options);
  return { loader, batches };
}
