import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineSplitter } from '../../src/system/lines.ts';

function split(text, chunkSize, limit) {
  const lines = [];
  const splitter = new LineSplitter((batch) => lines.push(...batch.split('\n')), limit);
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += chunkSize) splitter.push(bytes.subarray(at, at + chunkSize));
  splitter.end();
  return lines;
}

test('the lines are the same wherever the chunks are cut', () => {
  const lines = fc.array(fc.string({ unit: fc.constantFrom('a', ' ', '한', '😀') }));
  const property = fc.property(lines, fc.constantFrom('\n', '\r\n'), fc.nat(40), (expected, end, size) => {
    expect(split(expected.map((line) => line + end).join(''), size + 1)).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a last line needs no line end', () => {
  expect(split('a\nb', 100)).toEqual(['a', 'b']);
});

test('a line over the limit is cut between characters, says so, and spoils no other', () => {
  expect(split('한한한한\nnext\n', 2, 7)).toEqual(['한한 [… 5 bytes left out]', 'next']);
});
