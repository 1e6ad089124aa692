import { closest, distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?`, ready to follow a sentence, or nothing where no candidate is near. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  if (candidates.length === 0 || word === '') return '';
  const lower = word.toLowerCase();
  const best = closest(lower, candidates);
  const near =
    distance(lower, best.toLowerCase()) <= Math.min(word.length - 1, Math.max(2, word.length / 3))
      ? best
      : candidates.find((candidate) => candidate.toLowerCase().includes(lower));
  return near === undefined ? '' : ` Did you mean "${near}"?`;
}
