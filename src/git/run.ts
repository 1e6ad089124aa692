// Plumbing runs through execa: simple-git sleeps 50 ms after each command that prints nothing.
import { execa } from 'execa';
import { clip } from '../system/clip.ts';
import { PhasewrightError } from '../system/errors.ts';
import { newMark } from '../system/marks.ts';

export interface GitOptions {
  input?: string | Uint8Array;
  env?: NodeJS.ProcessEnv;
}

export interface GitResult {
  ok: boolean;
  stdout: Buffer;
  stderr: string;
}

/** Git's output, less its final newline. Where git fails, the error carries git's own words. */
export async function git(cwd: string, args: string[], options?: GitOptions): Promise<string> {
  return (await gitBytes(cwd, args, options)).toString().replace(/\n$/, '');
}

export async function gitBytes(cwd: string, args: string[], options?: GitOptions): Promise<Buffer> {
  const { ok, stdout, stderr } = await tryGit(cwd, args, options);
  if (ok) return stdout;
  throw failed(args, stderr);
}

/** For a command whose failure is an answer. */
export async function tryGit(cwd: string, args: string[], options: GitOptions = {}): Promise<GitResult> {
  for (let pause = 50; ; pause *= 2) {
    const result = await execa('git', args, {
      cwd,
      env: { ...newMark().env, GIT_OPTIONAL_LOCKS: '0', ...options.env },
      ...(options.input === undefined ? { stdin: 'ignore' } : { input: options.input }),
      encoding: 'buffer',
      stripFinalNewline: false,
      maxBuffer: 2 ** 30,
      // Ctrl-C is ours to handle: it must not cut git short.
      detached: process.platform !== 'win32',
      cleanup: false,
      reject: false,
    });
    const stderr =
      Buffer.from(result.stderr ?? [])
        .toString()
        .trim() || (result.failed ? `${result.shortMessage}` : '');
    // A git that was killed, or could not start, has not said no.
    if (result.exitCode === undefined) throw failed(args, stderr);
    if (!result.failed || !isLockedOut(stderr) || pause > 2000) {
      return { ok: !result.failed, stdout: Buffer.from(result.stdout ?? []), stderr };
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

function failed(args: string[], stderr: string): PhasewrightError {
  const command = args.find((word) => /^[a-z][a-z-]*$/.test(word));
  return new PhasewrightError(`git ${command} failed:\n${clip(stderr, 4000)}\nMend that, then run again.`);
}

/** Editors run git in the background, and hold its lock for a moment. */
export const isLockedOut = (stderr: string) => /(index|HEAD)\.lock/.test(stderr);

/** The items of output that was asked for with `-z`. */
export const splitZ = (output: string) => output.split('\0').filter((item) => item !== '');
export const joinZ = (items: readonly string[]) => items.map((item) => `${item}\0`).join('');
