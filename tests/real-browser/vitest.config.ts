import { defineConfig } from 'vitest/config';
import { findProgram } from '../../src/system/shell.ts';

// Looked for here, because the tests' own PATH is built from nothing.
const chromium = ['chromium', 'chromium-browser', 'google-chrome']
  .map((name) => findProgram(name))
  .find(Boolean);
if (!chromium) throw new Error('These tests need chromium on PATH. On Debian: apt-get install chromium');

export default defineConfig({
  test: {
    include: ['tests/real-browser/*.test.ts'],
    globalSetup: 'tests/support/build.ts',
    setupFiles: 'tests/support/environment.ts',
    provide: { chromium },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
