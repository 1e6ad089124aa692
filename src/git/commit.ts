import { setTimeout as sleep } from 'node:timers/promises';
import { clip, Tail } from '../system/clip.ts';
import { PhasewrightError } from '../system/errors.ts';
import { listFolder } from '../system/files.ts';
import { supervise } from '../system/supervise.ts';
import { fingerprint } from './fingerprint.ts';
import type { Repository } from './repository.ts';
import { git, isLockedOut, splitZ, tryGit } from './run.ts';
import { setEntries, stage, withPrivateIndex, type IndexEnv } from './staging.ts';
import { indexStamp, isStaged, readStatus, type Status } from './status.ts';
import { headCommit } from './branch.ts';

export interface CommitOptions {
  /** A recent status, to spare reading it again. */
  status?: Status;
  signal?: AbortSignal;
}

export interface Committed {
  /** Absent where there was nothing to commit, or a hook refused. */
  commit?: string;
  /** What the hook that refused it printed. */
  refusal?: string;
}

const HOOK_TIMEOUT_MS = 30 * 60_000;

/**
 * Commits these files as they are in the work tree, and nothing else: what a person has staged stays staged.
 * Hooks and signing apply. Files that equal HEAD or are ignored are passed over, so a repeat does no harm.
 */
export async function commitFiles(
  repository: Repository,
  candidates: string[],
  message: string,
  options: CommitOptions = {},
): Promise<Committed> {
  const status = options.status ?? (await readStatus(repository));
  const files = candidates.filter((file) => status.entries.has(file));
  if (files.length === 0) return {};
  // After `git rm --cached`, an ignored file stays on disk and leaves the repository.
  const untracked = new Set(status.ignored.filter((file) => status.entries.get(file)?.index === null));
  const stageAll = async (env: IndexEnv) => {
    await stage(
      repository,
      files.filter((file) => !untracked.has(file)),
      env,
    );
    await setEntries(
      repository,
      files.filter((file) => untracked.has(file)).map((file) => [file, null]),
      env,
    );
  };
  const hooks = hasHooks(repository);
  const digests = () => (hooks ? files.map((file) => fingerprint(repository.root, file)?.digest).join() : '');

  const head = await headCommit(repository);
  const commit = async (env: IndexEnv): Promise<Committed> => {
    const before = digests();
    await stageAll(env);
    let refusal = await runCommit(repository, ['-m', message], env, options.signal);
    if (digests() !== before) {
      // A hook has reformatted the files. Some then refuse, and some leave their changes unstaged.
      await stageAll(env);
      const made = (await headCommit(repository)) !== head;
      if (await hasStaged(repository, env)) {
        const again = await runCommit(
          repository,
          made ? ['--amend', '--no-edit'] : ['-m', message],
          env,
          options.signal,
        );
        refusal = made ? undefined : again;
      }
    }
    if (refusal === undefined) return { commit: await headCommit(repository) };
    return (await hasStaged(repository, env)) ? { refusal } : {};
  };

  if (!hooks && onlyOursStaged(repository, status, files)) return commit({});
  const result = await withPrivateIndex(repository, head, commit);
  if (result.refusal === undefined) await stageAll({});
  return result;
}

/** Gives the output where git or a hook declines. Throws where git itself fails, as at signing. */
async function runCommit(
  { root }: Repository,
  args: string[],
  env: IndexEnv,
  signal: AbortSignal | undefined,
): Promise<string | undefined> {
  // A background `git gc` would be ended with the hooks' stray processes. A person's next commit runs it.
  const command = ['-c', 'maintenance.auto=false', '-c', 'gc.auto=0', 'commit', '--quiet', ...args];
  for (let pause = 50; ; pause *= 2) {
    const output = new Tail(16_384);
    const onLine = (line: string) => output.push(line);
    const exit = await supervise('git', command, {
      cwd: root,
      env,
      signal,
      onLine,
      timeoutMs: HOOK_TIMEOUT_MS,
    });
    if (exit.exitCode === 0) return undefined;
    signal?.throwIfAborted();
    const text = clip(output.text.trim(), 6000);
    if (exit.stopped) return `${text}\n(a hook was ended after 30 minutes)`;
    if (exit.exitCode === 1) return text || '(the hook printed nothing)';
    if (!isLockedOut(text) || pause > 2000) {
      throw new PhasewrightError(
        `git could not commit:\n${text}\nMend that, then run again. The work is in place.`,
      );
    }
    await sleep(pause);
  }
}

function onlyOursStaged(repository: Repository, status: Status, files: string[]): boolean {
  const ours = new Set(files);
  const foreign = [...status.entries].some(
    ([file, entry]) => (isStaged(entry) || entry.conflicted) && !ours.has(file),
  );
  return !foreign && status.indexStamp === indexStamp(repository);
}

async function hasStaged({ root }: Repository, env: IndexEnv): Promise<boolean> {
  return !(
    await tryGit(root, ['diff', '--cached', '--quiet', '--no-ext-diff', '--ignore-submodules=none'], { env })
  ).ok;
}

const hasHooks = ({ hooksDir }: Repository) => listFolder(hooksDir).some((name) => !name.endsWith('.sample'));

/** The commit after `since` whose message holds this subject. A hook may have added to it. */
export async function findCommit(
  { root }: Repository,
  subject: string,
  since: string | undefined,
): Promise<{ commit: string; files: string[] } | undefined> {
  const range = since ? `${since}..HEAD` : 'HEAD';
  const found = await tryGit(root, ['rev-list', '-1', '--fixed-strings', `--grep=${subject}`, range, '--']);
  const commit = found.stdout.toString().trim();
  if (!commit) return undefined;
  const names = ['diff-tree', '-r', '-z', '--root', '--name-only', '--no-commit-id', commit];
  return { commit, files: splitZ(await git(root, names)) };
}
