const SKUS_PER_BATCH = 1500;

/** Never splits a group. `weigh` gives the memory that an item takes, in SKUs. */
export function* inBatches<Item>(
  groups: Iterable<readonly Item[]>,
  weigh: (item: Item) => number,
): Generator<Item[]> {
  let batch: Item[] = [];
  let size = 0;
  for (const group of groups) {
    for (const item of group) {
      batch.push(item);
      size += weigh(item);
    }
    if (size < SKUS_PER_BATCH) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  yield batch;
}
