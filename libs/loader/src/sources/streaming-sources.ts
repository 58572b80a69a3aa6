import type { Batch, Entry } from '../batches/batch.js';
import type { Environment } from '../batches/environment.js';
import { groupBy, keyMatcher } from '../batches/equal-keys.js';
import { inspect } from '../options/mistakes.js';
import type { Settings } from '../options/settings.js';
import { ignore } from '../promises.js';
import { afterPendingInput } from '../time.js';
import { checkKeyOrder, didNotReturn, functionSource, wrongFunction } from './source.js';

export const streamingSource = functionSource(
  'AsyncIterable<value>',
  false,
  async (stream, batch, settings, keys, env) => {
    let count = 0;
    await consume(stream, batch, settings, env, (outcome) => {
      const entry = batch.entries[count] as Entry;
      if (count === 0 || keys[count] !== entry.key) checkKeyOrder(batch, settings, keys);
      count += 1;
      batch.answer(entry, outcome);
    });
    if (batch.isOver) return;
    throw wrongFunction(settings, `for ${batch.entries.length} keys it yielded ${count} values.`);
  },
);

export const mappedStreamingSource = functionSource(
  'AsyncIterable<[key, value]>',
  true,
  async (stream, batch, settings, _keys, env) => {
    const matchKeyOf = keyMatcher(batch, settings);
    const entries = groupBy(batch.entries, ({ key }) => matchKeyOf(key));
    await consume(stream, batch, settings, env, (item) => {
      if (!Array.isArray(item) || item.length !== 2) {
        throw wrongFunction(settings, `the function yielded: ${inspect(item)}.`);
      }
      for (const entry of entries.get(matchKeyOf(item[0])) ?? []) {
        batch.answer(entry, item[1] ?? null);
      }
    });
    for (const entry of batch.entries) batch.answer(entry, null);
  },
);

async function consume(
  stream: unknown,
  batch: Batch,
  settings: Settings,
  env: Environment,
  take: (item: unknown) => void,
): Promise<void> {
  const iterator = (stream as Partial<AsyncIterable<unknown>> | null)?.[Symbol.asyncIterator]?.();
  if (!iterator) throw didNotReturn(settings, 'an AsyncIterable', stream);

  let isOpen = true;
  async function close(): Promise<void> {
    if (!isOpen) return;
    isOpen = false;
    env.abort();
    await iterator?.return?.();
  }
  // After the last key the stream is read once more, so that the code after a generator's last
  // `yield` runs. It is closed if that does not end it.
  batch.onEnd(() => afterPendingInput(() => void close().catch(ignore)));
  while (!batch.abandonment) {
    const item = await iterator.next();
    if (item.done) isOpen = false;
    if (item.done || batch.isOver) return;
    take(item.value);
  }
}
