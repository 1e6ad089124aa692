// A session and a person can both edit an index while a step runs, and nothing tells their edits apart. So an
// edit is kept only where it cannot move the goalposts: a new step, or a step that is opened again.
import { isDeepStrictEqual } from 'node:util';
import { NO_STOP, withStepFields, type Fields } from '../../plan/edit.ts';
import { indexFile } from '../../plan/paths.ts';
import { parsePhase, type Phase } from '../../plan/phase.ts';
import { OPTION_KEYS } from '../../plan/schema.ts';
import type { Step } from '../../plan/step.ts';
import { formatProblem, problemsOf } from '../../system/errors.ts';
import { insertItem, sourceAt } from '../../system/json-edit.ts';

export interface GuardedIndex {
  /** The index as it was, in its own form, with the edits that are kept. */
  text: string;
  /** The running step as the session left it. */
  claimed?: Step;
  undone: string[];
  kept: string[];
}

const CLAIM_KEYS = [
  'status',
  'summary',
  'lesson',
  'started_at',
  'completed_at',
  'retry_note',
  ...Object.keys(NO_STOP),
];
const PINNED_KEYS = ['name', 'kind', ...OPTION_KEYS];
const REOPENING_KEYS = ['status', 'retry_note', 'completed_at', ...Object.keys(NO_STOP)];

/** `after` is the text now, or what went wrong in reading it. `own` is the running step, if this is its phase. */
export function guardIndex(
  dir: string,
  before: string,
  after: () => string | undefined,
  own?: number,
): GuardedIndex {
  const file = indexFile(dir);
  const guarded: GuardedIndex = { text: before, undone: [], kept: [] };
  let now: Phase, text: string | undefined;
  try {
    text = after();
    if (text === undefined) return { ...guarded, undone: [`${file} was deleted`] };
    if (text === before) return guarded;
    now = parsePhase(text, dir);
  } catch (error) {
    return {
      ...guarded,
      undone: [`${file} was left invalid (${problemsOf(error).map(formatProblem).join(' ')})`],
    };
  }

  const was = parsePhase(before, dir);
  const topKeys = differingKeys({ ...was.index, steps: 0 }, { ...now.index, steps: 0 });
  if (topKeys.length > 0) guarded.undone.push(`${quoted(topKeys)} of ${file} was changed`);
  const byNumber = new Map(now.steps.map((step) => [step.step, step]));
  for (const old of was.steps) {
    const step = byNumber.get(old.step);
    if (step) guardStep(guarded, dir, old, step, old.step === own);
    else guarded.undone.push(`step ${old.step} was removed from ${file}`);
    byNumber.delete(old.step);
  }
  for (const step of byNumber.values()) {
    const position = now.steps.indexOf(step);
    guarded.text = insertItem(guarded.text, ['steps'], position, sourceAt(text, ['steps', position]));
    guarded.kept.push(`step ${step.step} (${step.name}) was added to ${file}`);
    if (step.status !== 'completed') continue;
    guarded.text = withStepFields(guarded.text, dir, step.step, { status: 'pending' });
    guarded.undone.push(`the new step ${step.step} in ${file} was marked completed`);
  }
  return guarded;
}

function guardStep(guarded: GuardedIndex, dir: string, old: Step, step: Step, isOwn: boolean): void {
  const changed = differingKeys(old.entry, step.entry);
  const reopened = !isOwn && step.status === 'pending' && old.status !== 'pending';
  // A step file may ask its agent to fill in keys of the owner's making.
  const isTaken = (key: string) =>
    isOwn
      ? key in step.entry && !CLAIM_KEYS.includes(key) && !PINNED_KEYS.includes(key)
      : reopened && REOPENING_KEYS.includes(key);
  const taken: Fields = Object.fromEntries(changed.filter(isTaken).map((key) => [key, step.entry[key]]));
  const refused = changed.filter((key) => !isTaken(key) && !(isOwn && CLAIM_KEYS.includes(key)));

  if (isOwn) guarded.claimed = step;
  if (Object.keys(taken).length > 0) guarded.text = withStepFields(guarded.text, dir, old.step, taken);
  if (reopened) guarded.kept.push(`step ${step.step} in ${indexFile(dir)} was set back to pending`);
  if (refused.length > 0)
    guarded.undone.push(`${quoted(refused)} of step ${step.step} in ${indexFile(dir)} was changed`);
}

function differingKeys(a: Fields, b: Fields): string[] {
  if (JSON.stringify(a) === JSON.stringify(b)) return [];
  return Object.keys({ ...a, ...b }).filter((key) => !isDeepStrictEqual(a[key], b[key]));
}

const quoted = (keys: string[]) => keys.map((key) => `"${key}"`).join(', ');
