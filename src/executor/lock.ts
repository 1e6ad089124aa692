import type { Repository } from '../git/repository.ts';
import { removeStaleLocks } from '../git/stale-locks.ts';
import { acquireLock } from '../system/lock.ts';
import { endMarked } from '../system/marks.ts';
import { borrowCheckout, type OnWait } from './borrow.ts';
import { openStateFolder, removeHalfWritten, statePath } from './state/folder.ts';
import { withdrawStop } from './state/stop-request.ts';

/**
 * One executor per checkout. Gives the function that releases the lock. Where the last holder died, its
 * processes are ended first, and the locks that its git left are removed.
 */
export async function lockCheckout(
  repository: Repository,
  role: string,
  onWait?: OnWait,
): Promise<() => void> {
  openStateFolder(repository);
  const endTurn = await borrowCheckout(repository, role, onWait);
  const release = await acquireLock(statePath(repository, 'lock'), role, async (dead) => {
    await Promise.all(dead.map(({ mark }) => endMarked(mark)));
    await removeStaleLocks(repository);
  }).catch((error: unknown) => {
    endTurn?.();
    throw error;
  });
  removeHalfWritten(repository);
  withdrawStop(repository);
  return () => {
    withdrawStop(repository);
    release();
    endTurn?.();
  };
}
