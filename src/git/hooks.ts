import fs from 'node:fs';
import path from 'node:path';
import { listFolder } from '../system/files.ts';
import type { Repository } from './repository.ts';
import { git } from './run.ts';

export async function hasHooks({ root, commonDir, hooksDir }: Repository): Promise<boolean> {
  // A step may set core.hooksPath, as husky does. Git is asked only then, since this is on every commit's path.
  const configured = fs.statSync(path.join(commonDir, 'config'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const folder =
    configured > performance.timeOrigin
      ? path.resolve(root, await git(root, ['rev-parse', '--git-path', 'hooks']))
      : hooksDir;
  return listFolder(folder).some((name) => !name.endsWith('.sample'));
}
