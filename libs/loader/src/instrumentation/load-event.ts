import type { Named } from '../options/mistakes.js';

export interface LoadEvent {
  readonly loader: Named;
  readonly key: unknown;
  readonly keyContext: unknown;
  /** Whether the loader's own cache had the key, settled or not. */
  readonly isCacheHit: boolean;
}
