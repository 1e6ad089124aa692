// How a step and a check look, wherever they are shown.
import { oneLine } from '../../system/clip.ts';
import { formatDuration } from '../../system/time.ts';
import type { Check, Evidence } from '../../verify/check.ts';
import { paint, type Part } from '../output.ts';

export function statusMark(status: string): Part {
  if (status === 'completed') return paint('green', '✓');
  if (status === 'error' || status === 'invalid') return paint('red', '✗');
  if (status === 'running') return paint('cyan', '▸');
  if (status === 'skipped') return paint('dim', '-');
  return status === 'pending' ? paint('dim', '·') : paint('yellow', '!');
}

/** `verified`, `unverified` or `flagged`: what a completed step's proof is worth. */
export function proofLabel({ verification, flags }: { verification?: string; flags?: string[] }): Part {
  const words = [verification ?? 'completed', ...(flags?.length ? ['flagged'] : [])].join(', ');
  return paint(words === 'verified' ? 'green' : words === 'completed' ? 'dim' : 'yellow', words);
}

export function evidenceLine({
  source,
  command,
  mode,
  status,
  reason,
  exitCode,
  durationMs,
  redBefore,
}: Evidence): Part[] {
  const failed = status === 'failed' || status === 'timeout';
  const mark = failed
    ? statusMark(mode === 'required' ? 'error' : 'blocked')
    : statusMark(status === 'passed' ? 'completed' : status);
  const facts = [
    source === 'gate' && 'gate',
    status === 'failed' && `exit ${exitCode}`,
    status === 'timeout' && 'timed out',
    mode === 'advisory' && 'advisory',
    status === 'skipped' ? `skipped: ${reason}` : formatDuration(durationMs),
    redBefore && failed && 'red before this step began',
  ];
  return [mark, ` ${oneLine(command, 120)} `, paint('dim', `(${facts.filter(Boolean).join(', ')})`)];
}

export function checkLine({ command, mode, reason }: Check): Part[] {
  const style = ({ required: 'green', advisory: 'yellow', skipped: 'dim' } as const)[mode];
  return [paint(style, mode.padEnd(10)), oneLine(command, 120), paint('dim', reason ? `  (${reason})` : '')];
}

export const indented = (text: string, spaces: number) => text.trimEnd().replace(/^/gm, ' '.repeat(spaces));
