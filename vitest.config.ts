import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    exclude: ['tests/real-*/**', '**/node_modules/**'],
    globalSetup: 'tests/support/build.ts',
    setupFiles: 'tests/support/environment.ts',
    testTimeout: 120_000,
    maxWorkers: '100%',
  },
});
