/** Runs `work` in its turn among all work with the same key, however the earlier work ends. */
export type Mutex = <Result>(key: string, work: () => Promise<Result>) => Promise<Result>;

/** With more than one `places` for each key, it is a semaphore. */
export function createMutex(places = 1): Mutex {
  const queues = new Map<string, { running: number; readonly waiting: (() => void)[] }>();

  return async function withLock(key, work) {
    const queue = queues.get(key) ?? { running: 0, waiting: [] };
    queues.set(key, queue);
    if (queue.running < places) queue.running += 1;
    else await new Promise<void>((resolve) => queue.waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = queue.waiting.shift();
      if (next) next();
      else if (--queue.running === 0) queues.delete(key);
    }
  };
}
