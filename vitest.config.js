import { defineConfig } from 'vitest/config';

// These install packages or programs, so each runs only when `--mode` names its folder.
const modes = ['package', 'deploy'];
const testsOf = (mode) => `tools/e2e/src/${mode}/*.test.ts`;

const endToEnd = 'tools/e2e/src/**/*.test.ts';
// It watches all that its process does, from the first import on.
const contacts = 'tools/e2e/src/federation/contacts.test.ts';

const everydayRun = {
  // Projects run in the order of their names, and the short unit tests fill the end.
  projects: [
    // Loading the three services takes seconds, so these files share a process.
    {
      name: 'e2e',
      include: [endToEnd],
      exclude: [contacts, ...modes.map(testsOf)],
      isolate: false,
    },
    {
      name: 'isolated',
      include: ['{apps,libs}/*/src/**/*.test.ts', 'tools/!(e2e)/src/**/*.test.ts', contacts],
    },
  ].map((test) => ({ extends: true, test })),
  globalSetup: ['tools/e2e/src/global-setup.ts'],
  env: { APOLLO_TELEMETRY_DISABLED: '1' },
  // Many tests mostly wait, so two would leave even two cores idle.
  maxWorkers: 3,
  // With Node's default, collecting garbage takes a tenth of a worker's time.
  execArgv: ['--max-semi-space-size=64'],
  testTimeout: 60_000,
  hookTimeout: 120_000,
};

export default defineConfig(({ mode }) => ({
  // Node loads the CommonJS build of graphql for our dependencies, and two copies do not mix.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  ssr: { resolve: { conditions: ['@pannier/source', 'node'] } },
  test: modes.includes(mode)
    ? { include: [testsOf(mode)], testTimeout: 120_000, hookTimeout: 600_000 }
    : everydayRun,
}));
