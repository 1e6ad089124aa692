import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clip, firstBytes, lastBytes, oneLine, Tail } from '../../src/system/clip.ts';

const texts = fc.string({ unit: fc.constantFrom('a', 'é', '한', '😀'), maxLength: 20 });
const fits = (limit) => (text) => Buffer.byteLength(text) <= limit;

test('a cut keeps as many whole characters as fit', () => {
  const property = fc.property(texts, fc.nat(40), (text, limit) => {
    const characters = [...text];
    const starts = characters.map((_, index) => characters.slice(0, index + 1).join(''));
    const ends = characters.map((_, index) => characters.slice(index).join(''));
    expect(firstBytes(text, limit)).toBe(starts.findLast(fits(limit)) ?? '');
    expect(lastBytes(text, limit)).toBe(ends.find(fits(limit)) ?? '');
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a tail is the end of all that was pushed', () => {
  const property = fc.property(fc.array(texts), fc.nat(30), (lines, limit) => {
    const tail = new Tail(limit);
    for (const line of lines) tail.push(line);
    expect(tail.text).toBe(lastBytes(lines.map((line) => `${line}\n`).join(''), limit));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('clip keeps both ends and says what it left out', () => {
  expect(clip('0123456789', 10)).toBe('0123456789');
  expect(clip('0123456789', 4)).toBe('01\n[… 6 bytes left out …]\n89');
});

test('oneLine folds white space and marks a cut', () => {
  expect(oneLine(' a\n\tb ')).toBe('a b');
  expect(oneLine('한글 텍스트', 7)).toBe('한글 …');
});
