/** Runs `work` once all earlier work with the same key has ended, well or badly. */
export type InTurn = <Result>(key: string, work: () => Promise<Result>) => Promise<Result>;

export function createTurns(): InTurn {
  const lastByKey = new Map<string, Promise<unknown>>();

  return async function inTurn(key, work) {
    const turn = lastByKey.get(key)?.then(work, work) ?? work();
    lastByKey.set(key, turn);
    try {
      return await turn;
    } finally {
      if (lastByKey.get(key) === turn) lastByKey.delete(key);
    }
  };
}
