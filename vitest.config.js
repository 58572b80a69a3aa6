import { defineConfig } from 'vitest/config';

// These tests install from the registry and take minutes, so only `--mode package` runs them.
const packageTests = ['tools/e2e/src/package/*.test.ts'];

const everydayRun = {
  include: ['{apps,libs,tools}/*/src/**/*.test.ts'],
  exclude: packageTests,
  globalSetup: ['tools/e2e/src/global-setup.ts'],
  env: { APOLLO_TELEMETRY_DISABLED: '1' },
  maxWorkers: 2,
  testTimeout: 60_000,
  hookTimeout: 120_000,
};
const packageRun = { include: packageTests, testTimeout: 120_000, hookTimeout: 600_000 };

export default defineConfig(({ mode }) => ({
  // Node loads the CommonJS build of graphql for our dependencies, and two copies do not mix.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  ssr: { resolve: { conditions: ['@pannier/source', 'node'] } },
  test: mode === 'package' ? packageRun : everydayRun,
}));
