import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { errorCode } from './errors.ts';

const NEVER_ENTERED = new Set(['.git', 'node_modules']);

/**
 * The files under `root` that match: glob by glob, and sorted within each. `!glob` excludes. Only the folders
 * that a glob can reach are read, so `docs/*.md` costs the same in a repository of any size.
 */
export function expandGlobs(root: string, globs: readonly string[]): string[] {
  const tidy = (glob: string) => glob.replace(/^(\.?\/)+/, '');
  const excluded = picomatch(globs.filter((glob) => glob.startsWith('!')).map((glob) => tidy(glob.slice(1))));
  const files = globs.filter((glob) => !glob.startsWith('!')).flatMap((glob) => expand(root, tidy(glob)));
  return [...new Set(files)].filter((file) => !excluded(file));
}

function expand(root: string, glob: string): string[] {
  if (isFile(path.join(root, glob))) return [path.posix.normalize(glob)];
  const { base, glob: rest, isGlob } = picomatch.scan(glob, { unescape: true });
  if (!isGlob) return [];
  const matches = picomatch(glob);
  const depth = rest.includes('**') ? Infinity : rest.split('/').length;
  return walk(root, base, depth)
    .filter((file) => matches(file) && isFile(path.join(root, file)))
    .sort();
}

/** Links to folders are not followed: they can form a loop. */
function walk(root: string, folder: string, depth: number): string[] {
  return (reachable(() => fs.readdirSync(path.join(root, folder), { withFileTypes: true })) ?? []).flatMap(
    (entry) => {
      const file = path.posix.join(folder, entry.name);
      if (!entry.isDirectory()) return [file];
      return depth > 1 && !NEVER_ENTERED.has(entry.name) ? walk(root, file, depth - 1) : [];
    },
  );
}

const isFile = (file: string) => reachable(() => fs.statSync(file).isFile()) ?? false;

function reachable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}
