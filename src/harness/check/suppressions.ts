import { markdownOf } from './docs/markdown.ts';
import { finding, type Finding } from './finding.ts';
import type { Tree } from './tree.ts';

const MARKER = 'phasewright-ignore';
const COMMENT = new RegExp(String.raw`(?://|#|/\*|<!--)\s*${MARKER}(-file)?(?![\w-])\s*([a-z][\w-]*\w)?(.*)`);

interface Suppression {
  file: string;
  line: number;
  /** The line that it covers; absent for the whole file. */
  covers?: number;
  rule: string;
  reason: string;
}

/** Drops the findings that a comment excuses with a reason, and reports comments that excuse nothing. */
export function applySuppressions(tree: Tree, files: string[], findings: Finding[]) {
  const excused = new Set<Finding>();
  const faults = files
    .flatMap((file) => suppressionsIn(tree, file))
    .flatMap(({ file, line, covers, rule, reason }) => {
      const covered = findings.filter(
        (found) => found.file === file && found.rule === rule && (covers ?? found.line) === found.line,
      );
      const place = { file, line, subject: rule };
      if (rule === '' || reason === '') {
        return finding('suppression', 'error', {
          ...place,
          message: 'this suppression lacks its rule or its reason, and so does not count.',
          fix: `Write it as: ${MARKER} ${rule || '<rule>'}: <why the rule does not apply here>`,
        });
      }
      for (const found of covered) excused.add(found);
      if (covered.length > 0) return [];
      const message = `there is no "${rule}" finding here to suppress.`;
      return finding('suppression', 'info', { ...place, message, fix: 'Remove the comment.' });
    });
  return {
    findings: [...findings.filter((found) => !excused.has(found)), ...faults],
    suppressed: excused.size,
  };
}

function suppressionsIn(tree: Tree, file: string): Suppression[] {
  const text = tree.read(file);
  if (!text?.includes(MARKER)) return [];
  const isDoc = /\.mdx?$/.test(file);
  const lines = (isDoc ? markdownOf(tree, file).prose : text).split('\n');
  return lines.flatMap((content, index) => {
    const match = COMMENT.exec(content);
    if (!match) return [];
    const [, wholeFile, rule = '', rest = ''] = match;
    const lead = content.slice(0, match.index);
    if (!isDoc && isInString(lead)) return [];
    const reason = /[\p{L}\p{N}].*/u.exec(rest.replace(/(-->|\*\/).*/, ''))?.[0] ?? '';
    // On a line of its own it covers the next line that says something; behind code, that line.
    const next = lines.findIndex((other, position) => position > index && /[^\s]/.test(other));
    const covers = (/^[\s{]*$/.test(lead) ? next : index) + 1;
    return { file, line: index + 1, covers: wholeFile ? undefined : covers, rule, reason };
  });
}

/** Whether a quote is still open at the end of the first part of a line of code. */
export const isInString = (lead: string) => /["'`]/.test(lead.replace(/(["'`])(?:\\.|(?!\1)[^\\])*\1/g, ''));
