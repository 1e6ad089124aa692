import fs from 'node:fs';
import path from 'node:path';
import { PhasewrightError } from './errors.ts';

/** The full path of a program on PATH. On Windows that includes npm's `.cmd` shims. */
export function findProgram(name: string, env: NodeJS.ProcessEnv = process.env): string | undefined {
  const endings = process.platform === 'win32' ? (env.PATHEXT ?? '.EXE;.CMD;.BAT').split(';') : [''];
  return (env.PATH ?? env.Path ?? '')
    .split(path.delimiter)
    .filter((folder) => folder !== '')
    .flatMap((folder) => endings.map((ending) => path.resolve(folder, name + ending)))
    .find(isProgram);
}

/** The shell for users' commands. On Windows it is Git's bash: the one on PATH may start WSL. */
export function findBash(): string {
  const git = process.platform === 'win32' ? findProgram('git') : undefined;
  const candidates = git
    ? ['../../bin/bash.exe', '../../../bin/bash.exe'].map((relative) => path.resolve(git, relative))
    : [findProgram('bash') ?? '/bin/bash'];
  const bash = candidates.find(isProgram);
  if (bash) return bash;
  throw new PhasewrightError('bash was not found. Install it (on Windows it comes with Git for Windows).');
}

/** A word that a POSIX shell reads back as exactly this text. */
export function shellQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
