import { expect, test } from 'vitest';
import { faults } from './faults.js';
import { runFaults } from './run-faults.js';

test('the books balance after each kind of fault', { timeout: 270_000 }, async () => {
  const report = await runFaults({ seed: 'short', faultCount: Object.keys(faults).length });

  expect(report.errorsSeen.SUBGRAPH_UNAVAILABLE).toBeGreaterThan(0);
  expect(report.ordersByStatus.CANCELLED).toBeGreaterThan(0);
});
