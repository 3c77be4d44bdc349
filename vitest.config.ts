import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '.cache/vitest',
  test: {
    include: ['tests/**/*.test.ts'],
    // A guard against hangs only: speed is measured by the benchmark.
    testTimeout: 180_000,
    // The core keeps no state between calls, so test files can share its loaded modules.
    isolate: false,
  },
});
