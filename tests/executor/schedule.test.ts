import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextStarts } from '../../src/executor/schedule.ts';
import { parsePhase } from '../../src/plan/phase.ts';

function starting(entries, { jobs = 2, running = [] } = {}) {
  const steps = entries.map((entry, step) => ({ step, name: `s${step}`, status: 'pending', ...entry }));
  const phase = parsePhase(JSON.stringify({ steps }), 'p');
  return nextStarts({ steps: phase.steps, records: [], running, config: { jobs, isolate: false } }).map(
    ({ step }) => step.step,
  );
}

const after = (...steps) => ({ depends_on: steps });

test('the longest remaining chain goes first', () => {
  expect(starting([after(), after(), after(), after(2), after(3), after(1)])).toEqual([2, 1]);
});

test('a step without depends_on waits for every earlier one', () => {
  expect(starting([after(), { ...after(), status: 'completed' }, {}], { running: [0] })).toEqual([]);
});

test('one job keeps the order of the plan', () => {
  expect(starting([after(), after(), after(1)], { jobs: 1 })).toEqual([0]);
});

test('a step starts only when what it needs is done, and no job idles while one could', () => {
  const entry = fc.record({
    status: fc.constantFrom('pending', 'pending', 'completed', 'blocked', 'skipped'),
    needs: fc.array(fc.nat(11), { maxLength: 3 }),
  });
  fc.assert(
    fc.property(
      fc.array(entry, { minLength: 1, maxLength: 12 }),
      fc.integer({ min: 2, max: 5 }),
      (list, jobs) => {
        const entries = list.map(({ status, needs }, n) => ({
          status,
          ...after(...needs.filter((m) => m < n)),
        }));
        const isDone = (n) => ['completed', 'skipped'].includes(entries[n].status);
        const ready = [...entries.keys()].filter(
          (n) => entries[n].status === 'pending' && entries[n].depends_on.every(isDone),
        );
        const started = starting(entries, { jobs });
        expect(ready).toEqual(expect.arrayContaining(started));
        expect(started).toHaveLength(Math.min(jobs, ready.length));
      },
    ),
    { seed: 8, numRuns: 200 },
  );
});
