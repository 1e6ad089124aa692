import { spawn } from 'node:child_process';
import { expect, onTestFinished, test, vi } from 'vitest';
import { endMarked, newMark, RUN_MARK } from '../../src/system/marks.ts';
import { findProcess, searchEnvironments } from '../../src/system/process-table.ts';
import { supervise } from '../../src/system/supervise.ts';

function sleeper(env) {
  const child = spawn('sleep', ['600'], { env: { ...process.env, ...env }, detached: true, stdio: 'ignore' });
  onTestFinished(() => child.kill());
  return () => findProcess(child.pid) !== undefined;
}

test("a mark ends its own processes alone, and the run's mark ends all of the run's", async () => {
  // The tenth mark begins as the first does.
  const marks = Array.from({ length: 10 }, newMark);
  const [first, tenth] = [sleeper(marks[0].env), sleeper(marks[9].env)];
  const strangers = [sleeper({}), sleeper({ PHASEWRIGHT_MARK: 'pw-1-another-1.' })];

  expect(await endMarked(marks[0].mark)).toBe(1);
  expect([first(), tenth()]).toEqual([false, true]);
  expect(await endMarked(RUN_MARK)).toBe(1);
  expect([tenth(), ...strangers.map((lives) => lives())]).toEqual([false, true, true]);
});

test('what a run inside a run starts carries both marks', () => {
  vi.stubEnv('PHASEWRIGHT_MARK', 'pw-1-outer-1.');
  onTestFinished(() => vi.unstubAllEnvs());
  const { mark, env } = newMark();
  expect(env).toEqual({ PHASEWRIGHT_MARK: `pw-1-outer-1.${mark}` });
});

test.runIf(process.platform === 'linux')('a child that forks away during the search is found', async () => {
  onTestFinished(() => endMarked(RUN_MARK));
  for (let round = 0; round < 60; round++) {
    const daemon = `sleep 0.00${round % 10}; env nice sh -c "sleep 60 &" &`;
    await supervise('bash', ['-c', `setsid nohup bash -c '${daemon}' >/dev/null 2>&1 &`], { cwd: '/' });
  }
  expect(searchEnvironments(RUN_MARK).found).toEqual(new Set());
});
