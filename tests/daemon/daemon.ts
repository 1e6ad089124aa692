import { onTestFinished } from 'vitest';
import { isAlive } from '../../src/system/lock.ts';
import { until } from '../support/repository.ts';

/** For an agent's script: it works until the test calls `letGo`. */
export const HOLD_ON = 'until [ -e $OUTSIDE/go ]; do sleep 0.05; done';

/** Starts a daemon in the background, and ends it with the test. */
export async function startDaemon(repo, ...args) {
  const started = await repo.cli(['daemon', 'start', ...args]);
  return { ...started, ...daemonOf(repo) };
}

export function daemonOf(repo) {
  const file = '.git/phasewright/daemon.json';
  const record = () => (repo.exists(file) ? repo.json(file) : {});
  const isUp = () => isAlive(record());
  onTestFinished(async () => {
    if (record().pid && isUp()) process.kill(record().pid);
    await until(() => !record().pid || !isUp());
  });
  return {
    record,
    isUp,
    /** Waits for a state, with a message that matches, and for `also`. */
    reach: (state, message = /./, also = () => true) =>
      until(
        () => also() && record().state === state && message.test(record().message) && record(),
        `the daemon to be ${state}: ${message}`,
      ).catch((error) => {
        throw new Error(`${error.message}\n${repo.read('.git/phasewright/daemon.log')}`);
      }),
    /** Waits until it is idle after so many sessions in all. */
    idleAfter(sessions) {
      return this.reach('idle', /./, () => repo.sessions().length === sessions);
    },
  };
}
