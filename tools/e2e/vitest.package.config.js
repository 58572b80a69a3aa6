import { defineConfig } from 'vitest/config';
import everyday from '../../vitest.config.js';

// These tests install from the registry and take minutes, so `npm test` leaves them to CI.
export default defineConfig({
  ...everyday,
  test: { include: everyday.test.exclude, hookTimeout: 600_000, testTimeout: 120_000 },
});
