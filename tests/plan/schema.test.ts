import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isTidyIndex, phaseIndex } from '../../src/plan/schema.ts';

it('calls an index tidy only where the schema would leave it as it is', () => {
  const entry = fc.record(
    {
      step: fc.constantFrom(0, 3, 12, -1, 1.5, '3', 2 ** 53, null),
      name: fc.constantFrom('cart', '장바구니', '', ' cart', 7, null),
      status: fc.constantFrom('pending', 'completed', 'error', 'Pending', ' error', '', ['error']),
      owner: fc.string(),
    },
    { requiredKeys: ['step'] },
  );
  const indexes = fc.sample(entry, { seed: 1, numRuns: 2000 }).map((one) => ({ phase: 'x', steps: [one] }));
  const tidy = indexes.filter(isTidyIndex);
  expect(tidy.length).toBeGreaterThan(50);
  for (const index of tidy) expect(phaseIndex().parse(index)).toEqual(index);
});
