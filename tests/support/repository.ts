import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

export const CLI = fileURLToPath(new URL('../../dist/bin/phasewright.js', import.meta.url));

/** A new folder that holds `files`: path to text, bytes or a JSON value. It goes away with the test file. */
export function scratchFolder(files = {}) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'scratch-'));
  const folder = {
    root,
    path: (file) => path.join(root, file),
    exists: (file) => fs.existsSync(path.join(root, file)),
    read: (file) => fs.readFileSync(path.join(root, file), 'utf8'),
    json: (file) => JSON.parse(folder.read(file)),
    /** A file that begins with `#!` is made executable. */
    write(more) {
      for (const [file, content] of Object.entries(more)) {
        const raw = typeof content === 'string' || Buffer.isBuffer(content);
        fs.mkdirSync(path.dirname(folder.path(file)), { recursive: true });
        fs.writeFileSync(folder.path(file), raw ? content : `${JSON.stringify(content, null, 2)}\n`);
        if (String(content).startsWith('#!')) fs.chmodSync(folder.path(file), 0o755);
      }
    },
    /** Runs the built command here. Await it for `{ exitCode, stdout, stderr, all }`. */
    cli: (args, options = {}) =>
      execa(process.execPath, [CLI, ...args], {
        cwd: root,
        reject: false,
        all: true,
        stdin: 'ignore',
        ...options,
      }),
    git: (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8', stdio: 'pipe' }).trimEnd(),
    commit(message) {
      folder.git('add', '-A');
      folder.git('commit', '--allow-empty', '-qm', message);
    },
    /** Commit subjects, oldest first. */
    subjects: () => folder.git('log', '--reverse', '--format=%s').split('\n'),
    filesOf: (commit) =>
      folder
        .git('show', '--name-only', '--no-renames', '--format=', '-z', commit)
        .split('\0')
        .filter(Boolean),
  };
  folder.write(files);
  return folder;
}

/** A real repository whose first commit, `start`, holds `files`. */
export function repository(files = {}) {
  const folder = scratchFolder(files);
  folder.git('init', '-q');
  folder.commit('start');
  return folder;
}

/** Waits until `condition` gives something truthy, and returns that. */
export async function until(condition, what = String(condition)) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
    const value = await condition();
    if (value) return value;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  throw new Error(`Gave up waiting for: ${what}`);
}
