import { isChild } from './parent.js';

/**
 * Resolves on SIGINT or SIGTERM. Later signals are ignored, since npm and Nx pass on the Ctrl-C
 * that the terminal has sent already. Rejects when the embedded database is lost for good.
 *
 * A child of `pannier start` leaves Ctrl-C to its parent, which stops the services in order. It
 * also stops when that parent is killed.
 */
export function untilAskedToStop(databaseLost?: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    process.on('SIGTERM', () => resolve());
    process.on('SIGINT', () => isChild || resolve());
    if (isChild) {
      if (!process.connected) resolve();
      process.once('disconnect', resolve);
      process.channel?.unref();
    }
    void databaseLost?.then(() => {
      reject(new Error('The embedded database was stopped from outside. Start Pannier again.'));
    });
  });
}
