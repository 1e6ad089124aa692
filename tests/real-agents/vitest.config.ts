import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/real-agents/*.test.ts'],
    globalSetup: 'tests/support/build.ts',
    setupFiles: 'tests/support/environment.ts',
    // OpenCode can take over a minute to start on a busy machine.
    testTimeout: 240_000,
    maxWorkers: '100%',
  },
});
