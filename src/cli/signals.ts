import os from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Longer than it takes to end an agent. npm, and an impatient hand, repeat a signal at once. */
const PATIENCE_MS = 5000;

/** Turns Ctrl-C and its kin into an abort, so that what we started is ended before we exit. */
export async function untilSignal(work: (signal: AbortSignal) => Promise<number>): Promise<number> {
  const controller = new AbortController();
  let exitCode: number | undefined;
  let askedAt: number | undefined;
  const stop = (name: NodeJS.Signals) => {
    askedAt ??= Date.now();
    // Something hangs, such as git on a lost network drive. The next run treats this as a crash.
    if (exitCode !== undefined && Date.now() - askedAt > PATIENCE_MS) process.exit(exitCode);
    exitCode ??= 128 + os.constants.signals[name];
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, stop);
  try {
    const result = await work(controller.signal);
    return exitCode ?? result;
  } catch (error) {
    if (exitCode === undefined) throw error;
    return exitCode;
  } finally {
    for (const name of SIGNALS) process.off(name, stop);
  }
}
