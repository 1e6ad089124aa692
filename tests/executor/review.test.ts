import fs from 'node:fs';
import { expect, it } from 'vitest';
import { project } from '../support/plan.ts';

const verdict = (score, finding = '') =>
  `echo '${JSON.stringify({ scores: [{ name: 'sound', score, reason: 'as seen' }], findings: finding ? [finding] : [] })}'`;

const reviewed = (reviewer) =>
  project({
    config: ({ agentCommand }) => ({
      review: {
        agent: { command: agentCommand(reviewer, 'reviewer') },
        criteria: [{ name: 'sound', threshold: 8 }],
      },
    }),
  });

it('gives the reviewer the step, the diff and the evidence, and its findings to the retry', async () => {
  const repo = reviewed(`if [ $ATTEMPT = 1 ]; then ${verdict(7, 'no empty state')}; else ${verdict(8)}; fi`);
  expect((await repo.run()).exitCode).toBe(0);
  expect(repo.sessions()).toEqual(['build-0-1', 'review-0-1', 'build-0-2', 'review-0-2']);
  expect(repo.prompts()[1]).toMatch(/Make out0\.txt.*\+work 0.*test -f out0\.txt/s);
  expect(repo.prompts()[2]).toContain('no empty state');
  expect(repo.output(0).review).toMatchObject({ passed: true, scores: [{ name: 'sound', score: 8 }] });
});

it.each([
  ['an unreadable verdict', 'echo "Looks great!"'],
  ['a limit message', `echo "You've hit your limit"; exit 1`],
  ['a reviewer that changes files', `echo tampered > out0.txt; touch extra.txt; ${verdict(10)}`],
  ['a reviewer that ticks the step', `claim completed; ${verdict(10)}`],
])('never passes %s', async (_, reviewer) => {
  const repo = reviewed(reviewer);
  expect((await repo.run()).exitCode).toBe(1);
  expect(repo.subjects()).toEqual(['start', 'chore(0-mvp): step 0 output']);
  expect([repo.read('out0.txt'), repo.exists('extra.txt')]).toEqual(['work 0\n', false]);
});

it('pauses for a reviewer that is unavailable, and does not pay for the work again', async () => {
  const repo = reviewed(`[ -f $OUTSIDE/up ] || exit 75; ${verdict(9)}`);
  expect((await repo.run('--no-wait')).exitCode).toBe(4);
  expect(repo.statuses()).toEqual(['pending']);
  fs.writeFileSync(repo.outside('up'), '');
  expect((await repo.run()).exitCode).toBe(0);
  expect(repo.sessions()).toEqual(['build-0-1', 'review-0-1', 'review-0-1']);
});
