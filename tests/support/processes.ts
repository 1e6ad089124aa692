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
