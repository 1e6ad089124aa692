import { Tail } from '../system/clip.ts';
import { shellQuote } from '../system/shell.ts';
import { supervise } from '../system/supervise.ts';
import { remoteOf, type Remote } from './history.ts';
import type { Repository } from './repository.ts';

/** It has no terminal to ask on; these keep it from opening a window instead. */
const NO_PROMPTS = { GIT_TERMINAL_PROMPT: '0', GCM_INTERACTIVE: 'never', SSH_ASKPASS_REQUIRE: 'never' };

/** Never forces. Gives the remote, or why it failed and what to do. */
export async function push(
  { root }: Repository,
  branch: string,
  signal: AbortSignal,
): Promise<Remote | string> {
  const remote = await remoteOf(root, branch);
  if (!remote)
    return `could not push ${branch}: there is no remote "origin". Add it with: git remote add origin <url>`;
  const output = new Tail(4000);
  const refspec = `refs/heads/${branch}:refs/heads/${branch}`;
  const exit = await supervise('git', ['push', '--set-upstream', '--', remote.name, refspec], {
    cwd: root,
    env: NO_PROMPTS,
    timeoutMs: 10 * 60_000,
    signal,
    onLine: (line) => output.push(line),
  });
  if (exit.exitCode === 0) return remote;
  signal.throwIfAborted();
  const cause = exit.stopped ? 'it did not finish in 10 minutes' : output.text.trim();
  const command = ['git', 'push', '-u', remote.name, branch].map(shellQuote).join(' ');
  return `could not push ${branch}:\n${cause}\nThe commits are safe here. Mend that, then: ${command}`;
}
