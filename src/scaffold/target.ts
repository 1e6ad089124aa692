import fs from 'node:fs';
import path from 'node:path';
import { findRepository, openRepository, type Repository } from '../git/repository.ts';
import { git, tryGit } from '../git/run.ts';
import { PLAN_FOLDER } from '../plan/paths.ts';
import { PhasewrightError } from '../system/errors.ts';
import { isInside, unlessMissing } from '../system/files.ts';

/** The repository that would track files in `target`, which need not exist yet. */
export async function repositoryAround(target: string): Promise<Repository | undefined> {
  const existing = nearestExisting(target);
  if (!fs.statSync(existing).isDirectory()) {
    throw new PhasewrightError(`${existing} is a file, and a template needs a folder. Name another place.`);
  }
  if (target.split(path.sep).includes('.git')) {
    throw new PhasewrightError(`${target} is inside .git, which is git's own. Name another folder.`);
  }
  const repository = findRepository(existing);
  if (!repository || isInside(target, repository.root)) return repository;
  if (isInside(path.join(repository.root, PLAN_FOLDER), target)) {
    throw new PhasewrightError(`${target} is in the plan, which no template may touch. Name another folder.`);
  }
  const probe = `./${path.relative(existing, target)}/`;
  return (await tryGit(existing, ['check-ignore', '--quiet', probe])).ok ? undefined : repository;
}

export async function initRepository(target: string): Promise<Repository> {
  fs.mkdirSync(target, { recursive: true });
  await git(target, ['init', '--quiet']);
  return openRepository(target);
}

/** Paths in `target`, as git names them. */
export async function fromRoot(target: string, files: string[]): Promise<string[]> {
  const prefix = files.length === 0 ? '' : await git(target, ['rev-parse', '--show-prefix']);
  return files.map((file) => `${prefix}${file}`);
}

function nearestExisting(folder: string): string {
  return unlessMissing(() => fs.statSync(folder)) ? folder : nearestExisting(path.dirname(folder));
}
