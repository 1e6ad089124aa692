import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';

const run = (...args) => spawnSync(process.execPath, ['src/main.js', ...args], { input: 'b a b' });

test('prints the most frequent words', () => {
  assert.equal(String(run().stdout), '2 b\n1 a\n');
});

test('refuses an unknown option', () => {
  assert.equal(run('--no-such-option').status, 2);
});
