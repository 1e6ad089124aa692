import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

const main = fileURLToPath(new URL('../src/main.js', import.meta.url));
const run = (...args) => spawnSync(process.execPath, [main, ...args], { encoding: 'utf8' });

test('greets by name', () => {
  assert.equal(run('Ada').stdout, 'Hello, Ada!\n');
});

test('refuses an unknown option', () => {
  const { status, stderr } = run('--no-such-option');
  assert.equal(status, 2);
  assert.match(stderr, /Usage:/);
});
