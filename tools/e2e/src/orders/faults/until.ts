import assert from 'node:assert/strict';
import { eventually } from '@pannier/testing';

/** Fails the run with `complaint` if it takes more than a minute. */
export function until(isDone: () => boolean, complaint: string): Promise<void> {
  return eventually(() => assert.ok(isDone(), complaint), { timeoutMs: 60_000 });
}
