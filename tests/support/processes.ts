import fs from 'node:fs';
import { findProcess } from '../../src/system/process-table.ts';
import { until } from './repository.ts';

export const isRunning = (pid) => findProcess(Number(pid)) !== undefined;

/** Shell: notes the ids of the script and of its last background child in `file`, and then stays. */
export const stayAt = (file) => `echo $$ $! > "${file}.new"; mv "${file}.new" "${file}"; sleep 600`;

/** Waits until a script has come to its `stayAt`, and gives the ids that it noted. */
export async function arrival(file) {
  await until(() => fs.existsSync(file), file);
  return fs.readFileSync(file, 'utf8').trim().split(' ');
}

/** Shell, in the checkout: the first time, runs `script` and stays. */
export const once = (script = ':') => `if [ ! -e .git/here ]; then ${script}; ${stayAt('.git/here')}; fi`;

/** Kills a run when a script has come to its `once`. Gives the processes that it leaves behind. */
export async function crash(repo) {
  const run = repo.run();
  const pids = await arrival(repo.path('.git/here'));
  run.kill('SIGKILL');
  await run;
  return pids;
}
