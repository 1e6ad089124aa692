import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PhasewrightError } from '../system/errors.ts';
import { isInside, listFolder, TEMPORARY_SUFFIX, unlessMissing } from '../system/files.ts';
import { argumentsOf, listProcesses, workingFolder } from '../system/process-table.ts';
import { shellQuote } from '../system/shell.ts';
import type { Repository } from './repository.ts';

/** These hold no lock, and may stay for days: in a pager, or in an editor's service. */
const READERS = new Set([
  'log',
  'show',
  'diff',
  'blame',
  'grep',
  'cat-file',
  'check-ignore',
  'fsmonitor--daemon',
  'credential-cache--daemon',
]);
const [LOOKS, PAUSE_MS] = [20, 100];

/** Removes what git leaves when it is killed. Only for after a kill, and never while a git is at work here. */
export async function removeStaleLocks({ root, gitDir, commonDir }: Repository): Promise<void> {
  const refs = path.join(commonDir, 'refs');
  const found = [
    ...listFolder(gitDir).map((name) => path.join(gitDir, name)),
    ...(unlessMissing(() => fs.readdirSync(refs, { recursive: true, encoding: 'utf8' })) ?? []).map((name) =>
      path.join(refs, name),
    ),
    path.join(commonDir, 'packed-refs.lock'),
  ].filter((file) => file.endsWith('.lock') || file.endsWith(TEMPORARY_SUFFIX));

  let locks = found.map((file) => ({ file, stamp: stampOf(file) })).filter(({ stamp }) => stamp);
  for (let looks = 0; locks.length > 0 && looks < LOOKS; looks++) {
    await sleep(PAUSE_MS);
    const busy = gitWorksIn(root);
    // One that has changed is alive: it may be an editor's, or that of a git in another worktree.
    locks = locks.filter(({ file, stamp }) => stampOf(file) === stamp);
    if (!busy) return locks.forEach(({ file }) => fs.rmSync(file, { force: true }));
  }
}

/** A session that is ended in the middle of a git command leaves its lock. */
export async function removeLocksSince(repository: Repository, time: number): Promise<void> {
  const lockedAt = fs.statSync(indexLock(repository), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (lockedAt >= time - 5) await removeStaleLocks(repository);
}

/** Stops before a session is paid for whose work could not be committed. */
export async function assertUnlocked(repository: Repository): Promise<void> {
  const file = indexLock(repository);
  for (let looks = 0; fs.existsSync(file); looks++) {
    if (looks === LOOKS) {
      throw new PhasewrightError(
        'another git command holds the index. Let it finish, then run again. If none is running, one has ' +
          `crashed: remove its lock with: rm ${shellQuote(file)}`,
      );
    }
    await sleep(PAUSE_MS);
  }
}

function gitWorksIn(root: string): boolean {
  return listProcesses().some(
    ({ pid, name }) =>
      /^git(\.exe)?$/.test(name) &&
      isInside(root, workingFolder(pid) ?? root) &&
      !READERS.has(commandOf(pid)),
  );
}

function commandOf(pid: number): string {
  const args = argumentsOf(pid);
  return (
    args.find((word, at) => at > 0 && !word.startsWith('-') && !/^-[cC]$/.test(args[at - 1] ?? '')) ?? ''
  );
}

function stampOf(file: string): string | undefined {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats && `${stats.ino}:${stats.mtimeMs}`;
}

const indexLock = ({ gitDir }: Repository) => path.join(gitDir, 'index.lock');
