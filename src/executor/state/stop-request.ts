// A file, so that `daemon stop --after-step` and the dashboard reach a run and a daemon in the same way.
import fs from 'node:fs';
import type { Repository } from '../../git/repository.ts';
import { statePath, writeState } from './folder.ts';

const fileOf = (repository: Repository) => statePath(repository, 'stop-after-step');

/** Asks whoever holds the lock to start no further step. */
export function requestStop(repository: Repository): void {
  writeState(fileOf(repository), {});
}

export const isStopRequested = (repository: Repository) => fs.existsSync(fileOf(repository));
export const withdrawStop = (repository: Repository) => fs.rmSync(fileOf(repository), { force: true });
