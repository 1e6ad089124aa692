import { expect, test, vi } from 'vitest';

const { sleep } = vi.hoisted(() => ({ sleep: vi.fn() }));
vi.mock('node:timers/promises', () => ({ setTimeout: sleep }));

test('a wait ends by the clock, although timers stood still while the machine slept', async () => {
  // The set-up of the tests has loaded it already, with real timers.
  vi.resetModules();
  const { sleepUntil } = await import('../../src/system/time.ts');
  const HOUR = 3_600_000;
  let now = 0;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => now);
  sleep.mockImplementation(async (ms) => (now += ms + (now === 0 ? 8 * HOUR : 0)));
  await sleepUntil(5 * HOUR).finally(() => clock.mockRestore());
  expect(now - 8 * HOUR).toBeLessThanOrEqual(30_000);
});
