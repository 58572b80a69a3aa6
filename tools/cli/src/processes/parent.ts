/** Set for the children of `pannier start`. A channel alone does not tell: pm2 opens one too. */
export const childMark = 'PANNIER_STARTED_AS_CHILD';

export const isChild = process.env[childMark] === '1' && process.send !== undefined;

/** What a child tells `pannier start`: that it listens, or why it gives up. */
export type ChildReport = 'ready' | { failure: string };

export function tellParent(report: ChildReport): void {
  process.send?.(report, () => {
    // With a callback, a parent that is gone is not an uncaught error.
  });
}
