// After work, however it ended: see what it did, write that down, and only then undo what it had no right to.
import fs from 'node:fs';
import path from 'node:path';
import { combine, type Change } from '../../git/changes.ts';
import { saveReplaced } from '../../git/saved.ts';
import { addLesson } from '../../plan/lessons.ts';
import { isPlanPath } from '../../plan/paths.ts';
import { unlessMissing } from '../../system/files.ts';
import { listSome } from '../../system/format.ts';
import { park } from '../isolation/workspace.ts';
import type { Before, Worked } from '../state/record.ts';
import { readClaim } from './claim.ts';
import { advance, conclude, failAttempt, refName, warn, type Job } from './job.ts';
import { judge } from './judge.ts';
import { lookAfter, repair } from './look.ts';

/** Without `worked`, the work was cut off. */
export async function observe(job: Job, worked?: Worked): Promise<void> {
  const { run, record, workspace } = job;
  if (!record.before) throw new Error('Work always has a snapshot before it');
  const { work, repairs, claimed } = await lookAfter(job, record.before);
  const known = new Set(record.changes.map(({ file }) => file));
  const replaced = work.filter(({ file, was }) => was && !known.has(file));
  if (replaced.length > 0 && !record.isolation) {
    const ref = await saveReplaced(workspace, replaced, refName(record, 'yours'));
    const files = listSome(replaced.map(({ file }) => file));
    warn(
      job,
      `The step changed files that had uncommitted changes: ${files}. Your versions are saved as ${ref}`,
    );
  }
  const adopted = record.orphaned ? rewritten(job, record.before) : [];
  const claim =
    record.pinned.work.kind === 'agent' ? claimed && readClaim(claimed, record.pinned) : worked?.claim;
  advance(job, 'settling', {
    changes: combine(workspace, record.changes, [...adopted, ...work]),
    claim: run.mask(claim),
    printed: worked?.printed,
    cutOff: worked === undefined,
    before: undefined,
    repairs,
  });
}

export async function settle(job: Job): Promise<void> {
  const { record } = job;
  if (record.repairs) await repair(job, record.repairs);
  if (record.claim?.lesson) addLesson(job.run.repository.root, record.claim.lesson);
  await park(job);
  const next = judge(record);
  if (record.repairs) record.repairs = { ...record.repairs, restore: [], rewrite: [] };
  if (next.to === 'fail') failAttempt(job, next.failure);
  else if (next.to === 'stop') conclude(job, next.status, next.text);
  else if (next.to === 'verify') advance(job, 'verifying');
  else advance(job, 'ready', { shrunk: next.shrunk });
  if (next.to === 'repeat' && record.printed?.fault?.kind === 'context') {
    warn(job, 'The context was too long for the agent. It gets fewer guardrails now; no attempt is used.');
  }
}

/** With the journal lost, a file that the session wrote again, even unchanged, is the only sign of whose it is. */
function rewritten({ workspace }: Job, { snapshot }: Before): Change[] {
  const writtenAt = (file: string) =>
    unlessMissing(() => fs.lstatSync(path.join(workspace.root, file)))?.mtimeMs ?? 0;
  return snapshot.uncommitted.flatMap(([file]) =>
    !isPlanPath(file) && writtenAt(file) >= snapshot.takenAt - 5 ? { file } : [],
  );
}
