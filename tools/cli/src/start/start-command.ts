import { isatty } from 'node:tty';

import { planAddresses } from './addresses.js';
import { runShop } from './run-shop.js';

export async function runStart(): Promise<void> {
  const hasTerminal = [0, 1, 2].some((descriptor) => isatty(descriptor));
  if (process.stderr.isTTY) console.error('Starting…');
  await runShop({
    names: ['product', 'cart', 'gateway'],
    addresses: await planAddresses(process.env, 'gateway'),
    restart: 'always',
    onReady(services) {
      // On a terminal, SIGHUP means that its window was closed, and ends the shop.
      if (!hasTerminal) process.on('SIGHUP', () => services.get('gateway')?.signal('SIGHUP'));
    },
  });
}
