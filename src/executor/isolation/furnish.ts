import fs from 'node:fs';
import path from 'node:path';
import { fingerprint } from '../../git/fingerprint.ts';
import { git, splitZ } from '../../git/run.ts';
import { readStatus } from '../../git/status.ts';
import { Tail } from '../../system/clip.ts';
import { isInside } from '../../system/files.ts';
import { expandGlobs } from '../../system/expand-globs.ts';
import { findBash } from '../../system/shell.ts';
import { supervise } from '../../system/supervise.ts';
import { environmentOf, tell, type Job } from '../step/job.ts';
import type { Worktree } from './pool.ts';

const LOCKFILES = [
  '*.lock',
  '*.lockb',
  '*.lockfile',
  '*-lock.json',
  '*-lock.yaml',
  '*shrinkwrap.json',
  '*go.sum',
  '*requirements*.txt',
];

/** Brings the files of `worktree.copy`, and runs `worktree.setup` where it is due. Gives its failure, if any. */
export async function furnish(job: Job, worktree: Worktree): Promise<string | undefined> {
  const { run, record } = job;
  const { copy, setup } = record.pinned.config.worktree;
  const { root } = run.repository;
  for (const file of expandGlobs(
    root,
    copy.flatMap((glob) => [glob, `${glob.replace(/\/$/, '')}/**`]),
  )) {
    if (
      !isInside(worktree.root, file) ||
      (fs.existsSync(path.join(worktree.root, file)) && !worktree.furniture.has(file))
    )
      continue;
    fs.cpSync(path.join(root, file), path.join(worktree.root, file), { dereference: true });
    worktree.furniture.add(file);
  }
  if (setup === undefined) return undefined;

  const lockfiles = splitZ(
    await git(worktree.root, [
      'ls-files',
      '-z',
      '--cached',
      '--others',
      '--exclude-standard',
      '--exclude=node_modules',
      '--',
      ...LOCKFILES,
    ]),
  );
  const due = [setup, ...lockfiles.sort().map((file) => fingerprint(worktree.root, file)?.digest)].join();
  if (due === worktree.setUpFor) return undefined;

  tell(job, { type: 'activity', kind: 'tool', text: setup });
  const output = new Tail(4000);
  const exit = await supervise(findBash(), ['-c', setup], {
    cwd: worktree.root,
    env: { ...environmentOf(job), CI: 'true' },
    timeoutMs: record.pinned.config.timeout,
    signal: run.signal,
    onLines: (lines) => output.push(lines),
  });
  run.signal.throwIfAborted();
  const own = new Set(record.changes.map(({ file }) => file));
  for (const [file, { untracked }] of (await readStatus(worktree)).entries) {
    if (untracked && !own.has(file)) worktree.furniture.add(file);
  }
  worktree.setUpFor = exit.exitCode === 0 ? due : undefined;
  if (exit.exitCode === 0) return undefined;
  return run.mask(
    `"worktree.setup" (${setup}) ${exit.stopped ? 'timed out' : 'failed'}:\n${output.text.trim()}`,
  );
}
