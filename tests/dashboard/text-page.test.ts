import { expect, test } from 'vitest';
import { readPage } from '../../src/dashboard/text-page.ts';
import { scratchFolder } from '../support/repository.ts';

test.each([
  ['many lines', Array.from({ length: 30_000 }, (_, line) => `${line} 줄\n`).join('')],
  ['one long line', `a${'한😀'.repeat(50_000)}`],
])('the pages of %s add up to the text, in both directions', (_, text) => {
  const file = scratchFolder({ log: text }).path('log');
  const forward = [readPage(file, { from: 0 })];
  while (forward.at(-1).to < forward[0].size) forward.push(readPage(file, { from: forward.at(-1).to }));
  const backward = [readPage(file, {})];
  while (backward[0].from > 0) backward.unshift(readPage(file, { before: backward[0].from }));

  for (const pages of [forward, backward]) {
    expect(pages.map((page) => page.text).join('')).toBe(text);
    expect(Math.max(...pages.map(({ from, to }) => to - from))).toBeLessThanOrEqual(96 * 1024);
  }
});

test('a position past the end gives an empty page, and a missing file none', () => {
  const folder = scratchFolder({ log: 'short' });
  expect(readPage(folder.path('log'), { from: 99 })).toEqual({ text: '', from: 5, to: 5, size: 5 });
  expect(readPage(folder.path('gone'), {})).toBeUndefined();
});
