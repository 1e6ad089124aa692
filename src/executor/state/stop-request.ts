// Files, so that `daemon stop --after-step` and the dashboard reach a run and a daemon in the same way.
import fs from 'node:fs';
import type { Repository } from '../../git/repository.ts';
import { lockHolder } from '../../system/lock.ts';
import { watchFolder } from '../../system/watch-folder.ts';
import { statePath, writeState } from './folder.ts';

const STOP = 'stop-after-step';
const NUDGE = 'nudge';

const fileOf = (repository: Repository) => statePath(repository, STOP);

/** Asks whoever holds the lock to start no further step. */
export function requestStop(repository: Repository): void {
  writeState(fileOf(repository), {});
}

export const isStopRequested = (repository: Repository) => fs.existsSync(fileOf(repository));
export const withdrawStop = (repository: Repository) => fs.rmSync(fileOf(repository), { force: true });

/** The lock of the command that has asked the daemon for the checkout. A lock, so that its death withdraws it. */
export const turnFolder = (repository: Repository) => statePath(repository, 'turn');

/** Why no further step may start now. */
export function whyPause(repository: Repository): string | undefined {
  if (isStopRequested(repository)) return 'It was asked to stop after the step.';
  const asker = lockHolder(turnFolder(repository));
  return asker && `phasewright ${asker.role} has asked for the checkout.`;
}

/** Has whoever sleeps look at the requests and the ledger again. */
export function nudge(repository: Repository): void {
  writeState(statePath(repository, NUDGE), {});
}

/** Gives the function that stops watching. */
export function watchRequests(repository: Repository, onRequest: () => void): () => void {
  return watchFolder(statePath(repository), [STOP, NUDGE], onRequest);
}
