import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isInside, listFolder, TEMPORARY_SUFFIX, unlessMissing } from '../system/files.ts';
import { listProcesses, workingFolder } from '../system/process-table.ts';
import type { Repository } from './repository.ts';

/** Removes what git leaves when it is killed. Only for after a crash, and never while a git runs here. */
export async function removeStaleLocks({ root, gitDir, commonDir }: Repository): Promise<void> {
  const refs = path.join(commonDir, 'refs');
  const isStale = (name: string) => name.endsWith('.lock') || name.endsWith(TEMPORARY_SUFFIX);
  const locks = [
    ...listFolder(gitDir).map((name) => path.join(gitDir, name)),
    ...(unlessMissing(() => fs.readdirSync(refs, { recursive: true, encoding: 'utf8' })) ?? []).map((name) =>
      path.join(refs, name),
    ),
    path.join(commonDir, 'packed-refs.lock'),
  ].filter((file) => isStale(file) && fs.existsSync(file));

  const gitRunsHere = () =>
    listProcesses().some(
      ({ pid, name }) => /^git(\.exe)?$/.test(name) && isInside(root, workingFolder(pid) ?? root),
    );
  for (let tries = 0; locks.length > 0 && tries < 20; tries++) {
    if (!gitRunsHere()) return locks.forEach((file) => fs.rmSync(file, { force: true }));
    await sleep(100);
  }
}
