// Plumbing takes 2 ms a command, so it is spawned directly: execa adds half as much again, and simple-git
// sleeps 50 ms after each command that prints nothing.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { clip } from '../system/clip.ts';
import { PhasewrightError } from '../system/errors.ts';
import { unlessMissing } from '../system/files.ts';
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
  throw failed(cwd, args, stderr);
}

/** For a command whose failure is an answer. */
export async function tryGit(cwd: string, args: string[], options: GitOptions = {}): Promise<GitResult> {
  for (let pause = 50; ; pause *= 2) {
    const result = await runOnce(cwd, args, options);
    if (result.ok || !isLockedOut(result.stderr) || pause > 2000) return result;
    await sleep(pause);
  }
}

function runOnce(cwd: string, args: string[], { input, env }: GitOptions): Promise<GitResult> {
  const child = spawn('git', args, {
    cwd,
    env: { ...process.env, ...newMark().env, GIT_OPTIONAL_LOCKS: '0', ...env },
    stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
    // Ctrl-C is ours to handle: it must not cut git short.
    detached: process.platform !== 'win32',
    windowsHide: true,
  });
  const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
  child.stdout?.on('data', (chunk: Buffer) => stdout.push(chunk));
  child.stderr?.on('data', (chunk: Buffer) => stderr.push(chunk));
  // A git that stops reading says why itself.
  child.stdin?.on('error', () => {}).end(input);
  return new Promise((resolve, reject) => {
    child.once('error', ({ message }) => reject(failed(cwd, args, `it could not be started: ${message}`)));
    child.once('close', (code, signal) => {
      const said = Buffer.concat(stderr).toString().trim();
      // A git that was killed has not said no.
      if (code === null) return reject(failed(cwd, args, said || `it was killed by ${signal}`));
      const silence = code === 0 ? '' : `it ended with exit ${code}`;
      resolve({ ok: code === 0, stdout: Buffer.concat(stdout), stderr: said || silence });
    });
  });
}

function failed(cwd: string, args: string[], stderr: string): PhasewrightError {
  const command = args.find((word) => /^[a-z][a-z-]*$/.test(word));
  return new PhasewrightError(`git ${command} failed:\n${clip(stderr, 4000)}\n${remedyIn(cwd)}`);
}

/** What to do about a failure of git's. On a full disk it often says only that it "couldn't write". */
export function remedyIn(cwd: string): string {
  const disk = unlessMissing(() => fs.statfsSync(cwd));
  const isFull = disk && disk.blocks > 0 && disk.bavail * disk.bsize < 1024 * 1024;
  return `${isFull ? 'The disk is full. Free some space' : 'Mend that'}, then run again.`;
}

/** Editors run git in the background, and hold its lock for a moment. */
export const isLockedOut = (stderr: string) => /(index|HEAD)\.lock/.test(stderr);

/** The items of output that was asked for with `-z`. */
export const splitZ = (output: string) => output.split('\0').filter((item) => item !== '');
export const joinZ = (items: readonly string[]) => items.map((item) => `${item}\0`).join('');
