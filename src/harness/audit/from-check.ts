import type { CheckResult } from '../check/check.ts';
import type { Rule } from '../check/finding.ts';
import type { Chore, ChoreKind } from './chore.ts';

const KINDS: Partial<Record<Rule, ChoreKind>> = {
  'layer-import': 'violation',
  'forbidden-import': 'violation',
  'doc-link': 'stale-doc',
  'doc-path': 'stale-doc',
  'doc-command': 'stale-doc',
  placeholder: 'stale-doc',
  manifest: 'stale-doc',
  'agents-length': 'oversized',
  'file-size': 'oversized',
};

/** What the baseline admits passes `check`, and is debt all the same. */
export function choresFromCheck({ findings, admitted }: CheckResult): Chore[] {
  return [...findings, ...admitted].flatMap(({ rule, file, line, message, fix }) => {
    const kind = KINDS[rule];
    return kind ? { kind, file, line, message, fix } : [];
  });
}
