import { expect, test } from 'vitest';
import { timeScale } from '../../src/dashboard/page/time-scale.ts';

const HOUR = 3_600_000;
const scaleOf = (...hours) => timeScale(hours.map(([from, to]) => ({ from: from * HOUR, to: to * HOUR })));

test('steps that ran side by side share one axis', () => {
  const { at, breaks } = scaleOf([1, 4], [0, 2]);
  expect([[0, 1, 2, 4].map((hour) => at(hour * HOUR)), breaks]).toEqual([[0, 25, 50, 100], []]);
});

test('a long pause is shortened and marked', () => {
  const { at, breaks } = scaleOf([0, 1], [21, 22]);
  expect([1, 21, 22].map((hour) => Math.round(at(hour * HOUR)))).toEqual([48, 52, 100]);
  expect(breaks).toEqual([{ at: 50, ms: 20 * HOUR }]);
});

test('no span gives no scale, and an instant a finite one', () => {
  expect([scaleOf(), scaleOf([1, 1]).at(HOUR)]).toEqual([undefined, 0]);
});
