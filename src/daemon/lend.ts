// The daemon's side of src/executor/borrow.ts.
import { isStopRequested, sleepUnless, turnFolder } from '../executor/state/stop-request.ts';
import { PhasewrightError } from '../system/errors.ts';
import { lockHolder, type Holder } from '../system/lock.ts';
import { report, type Daemon } from './state.ts';

/** A borrower that is killed says nothing. */
const LOOK_MS = 2000;

/** Gives the checkout's lock up until the borrower has ended its turn. */
export async function lend(daemon: Daemon, { role, pid }: Holder): Promise<'back' | 'stop'> {
  const { executor, request } = daemon;
  const { repository } = executor;
  const isFree = () => !lockHolder(turnFolder(repository));
  let stop = false;
  // Whoever takes or gives the lock withdraws the request, so it is remembered here.
  const isToStop = () => (stop ||= request.signal.aborted || isStopRequested(repository));

  executor.unlock();
  for (;;) {
    report(daemon, { state: 'lent', message: `phasewright ${role} (pid ${pid}) is using the checkout.` });
    do await sleepUnless(repository, Date.now() + LOOK_MS, request.signal, () => isToStop() || isFree());
    while (!isToStop() && !isFree());
    if (stop) return 'stop';
    report(daemon, { state: 'working', message: 'Reading the plan.' });
    try {
      await executor.relock();
      return 'back';
    } catch (error) {
      // The next borrower came first.
      if (!(error instanceof PhasewrightError) || isFree()) throw error;
    }
  }
}
