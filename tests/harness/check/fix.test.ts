import { expect, test } from 'vitest';
import { CLI, until } from '../../support/repository.ts';
import { project } from './findings.ts';

const FIXER =
  '#!/bin/sh\nfor f in *.txt; do tr a-z A-Z < $f > tmp && mv tmp $f; done\necho made > made.log\n';

/** A person is in the middle of their work: one file is staged and edited again, one is new. */
function midWork(gates, fixers = ['./fix.sh']) {
  const repo = project(
    { 'fix.sh': FIXER, 'clean.txt': 'clean\n', 'dirty.txt': 'committed\n' },
    { gates, check: { fixers } },
  );
  repo.write({ 'dirty.txt': 'staged\n' });
  repo.git('add', 'dirty.txt');
  repo.write({ 'dirty.txt': 'edited\n', 'new.txt': 'new\n', 'notes.md': 'mine\n' });
  return repo;
}
const stateOf = (repo) => [
  repo.git('status', '--short'),
  repo.git('diff'),
  repo.git('diff', '--cached'),
  repo.read('new.txt'),
];

test("fixes that break nothing stay, and the diff is the fixers' alone", async () => {
  const repo = midWork(['grep -q CLEAN clean.txt', 'true']);
  const { exitCode, stdout } = await repo.cli(['check', '--fix']);
  expect(exitCode).toBe(0);
  expect(stdout).toContain('-edited\n+EDITED');
  expect(stdout).toContain('Fixed 4 files. No gate broke.');
  expect(stdout).not.toMatch(/committed|notes.md/);
  expect([repo.read('dirty.txt'), repo.git('show', ':dirty.txt'), repo.subjects()]).toEqual([
    'EDITED\n',
    'staged',
    ['start'],
  ]);
});

test('fixes that break a gate are taken back, and the uncommitted versions return', async () => {
  const repo = midWork(['grep -q clean clean.txt']);
  const before = stateOf(repo);
  const { exitCode, stdout } = await repo.cli(['check', '--fix', '--json']);
  const { fix } = JSON.parse(stdout);
  expect([exitCode, fix.outcome]).toEqual([1, 'rolled-back']);
  expect(stateOf(repo)).toEqual(before);
  expect(repo.git('show', `${fix.saved}:dirty.txt`)).toBe('EDITED');
});

test('a gate that was red already, or a fixer that leaves work, undoes nothing and still fails', async () => {
  const repo = midWork(['echo old fault; false'], ['./fix.sh; exit 1']);
  const { exitCode, stdout } = await repo.cli(['check', '--fix']);
  expect([exitCode, repo.read('clean.txt')]).toEqual([1, 'CLEAN\n']);
  expect(stdout).toContain('as it did before the fixers ran.\n  old fault');
});

test('Ctrl-C in the middle of a fixer takes its changes back, and till then the checkout is locked', async () => {
  const repo = midWork([], ['./fix.sh; sleep 600']);
  const before = stateOf(repo);
  const running = repo.cli(['check', '--fix']);
  await until(() => repo.exists('made.log'));
  expect((await repo.cli(['check', '--fix'])).stderr).toContain('holds the lock');
  running.kill('SIGINT');
  expect((await running).exitCode).toBe(130);
  expect(stateOf(repo)).toEqual(before);
});

test('fixers are discovered, and one that calls check --fix does not loop', async () => {
  const scripts = { format: './fix.sh --write', fix: `node ${CLI} check --fix` };
  const repo = project({ 'fix.sh': FIXER, 'a.txt': 'a\n', 'package.json': { scripts } });
  expect((await repo.cli(['check', '--fix'])).stdout).toContain('There is no gate to prove the change');
  expect(repo.read('a.txt')).toBe('A\n');
});

test('a step of a run may call it, although the run holds the lock', async () => {
  const step = { step: 0, name: 'tidy', status: 'pending', kind: 'command', run: `node ${CLI} check --fix` };
  const files = { 'fix.sh': FIXER, 'a.txt': 'a\n', 'phases/0-tidy/index.json': { steps: [step] } };
  const repo = project(files, { check: { fixers: ['./fix.sh'] } });
  expect((await repo.cli(['run', '0-tidy'])).exitCode).toBe(0);
  expect(repo.git('show', 'HEAD:a.txt')).toBe('A');
});

test('without a fixer it says how to name one', async () => {
  expect(await project().cli(['check', '--fix'])).toMatchObject({
    exitCode: 3,
    stderr: expect.stringContaining('check.fixers'),
  });
});
