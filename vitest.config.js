import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Node loads the CommonJS build of graphql for our dependencies, and two copies do not mix.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  ssr: { resolve: { conditions: ['@pannier/source', 'node'] } },
  test: {
    include: ['{apps,libs,tools}/*/src/**/*.test.ts'],
    exclude: ['tools/e2e/src/package/*.test.ts'],
    globalSetup: ['tools/e2e/src/global-setup.ts'],
    env: { APOLLO_TELEMETRY_DISABLED: '1' },
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
