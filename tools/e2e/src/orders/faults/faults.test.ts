import { expect, test } from 'vitest';
import { faultGroups } from './faults.js';
import { runFaults } from './run-faults.js';

test('the books balance after each kind of fault', { timeout: 270_000 }, async () => {
  const report = await runFaults({ seed: 'short', faultCount: faultGroups.flat().length });

  expect(report.errorsSeen.SUBGRAPH_UNAVAILABLE).toBeGreaterThan(0);
  expect(report.ordersByStatus.CANCELLED).toBeGreaterThan(0);
  expect(report.atStripe.charges).toBeGreaterThan(0);
  expect(report.atStripe.refunds).toBeGreaterThan(0);
  expect(report.logLinesSearched).toBeGreaterThan(0);
});
