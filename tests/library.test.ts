import { expect, it } from 'vitest';
import * as library from '../src/index.ts';
import { project } from './support/plan.ts';

const { PhasewrightError, readPlan, runPhase } = library;

it('exports what it has promised, and no more', () => {
  expect(Object.keys(library).sort()).toEqual(['PhasewrightError', 'readPlan', 'runPhase']);
});

it('runs a phase with an agent that is plugged in, whatever it or a listener throws', async () => {
  const repo = project();
  const agent = {
    name: 'mine',
    async run({ env }) {
      if (env.PHASEWRIGHT_ATTEMPT === '1') throw new Error('socket hang up');
      repo.write({ 'out0.txt': '' });
      repo.editIndex(({ steps }) => (steps[0].status = 'completed'));
      return { usage: { inputTokens: 5, cachedTokens: 0, outputTokens: 2 } };
    },
  };
  const events = [];
  const onEvent = (event) => {
    events.push(event);
    throw new Error('a bug of the caller');
  };

  expect(await runPhase('0-mvp', { cwd: repo.root, agent, onEvent })).toMatchObject({ outcome: 'done' });
  expect(events.find(({ type }) => type === 'attempt-failed').message).toBe('socket hang up');
  expect(readPlan(repo.root).phases).toMatchObject([
    { dir: '0-mvp', status: 'completed', steps: [{ verification: 'verified', usage: { inputTokens: 5 } }] },
  ]);
});

it('is interrupted by a signal, and lets go of the lock', async () => {
  const repo = project({ agent: 'echo started; sleep 60' });
  const controller = new AbortController();
  const onEvent = ({ type }) => type === 'activity' && controller.abort();
  expect(await runPhase('0-mvp', { cwd: repo.root, signal: controller.signal, onEvent })).toMatchObject({
    outcome: 'interrupted',
  });
  await expect(runPhase('1-none', { cwd: repo.root })).rejects.toThrow(/no phase "1-none"/);
  await expect(runPhase('1-none', { cwd: repo.root })).rejects.toBeInstanceOf(PhasewrightError);
});

it.each([{ jobs: 0 }, { retries: -1 }, { retries: 1.5 }, { timeoutMs: Number.NaN }])(
  'refuses %o',
  async (option) => {
    const repo = project();
    await expect(runPhase('0-mvp', { cwd: repo.root, ...option })).rejects.toThrow(
      `option ${Object.keys(option)} must`,
    );
    expect(repo.sessions()).toEqual([]);
  },
);
