import { tryGit } from '../git/run.ts';
import { listTemplates } from './registry.ts';

/**
 * The platform of the project in `folder`, by the `scaffold: <id>` commits that put files directly in it.
 * Undefined where there is no such commit, or they disagree.
 */
export async function knownPlatform(root: string, folder = root): Promise<string | undefined> {
  // This fails where there is no commit yet, and then prints nothing.
  const log = await tryGit(folder, ['log', '--format=%s', '--grep=^scaffold: ', '--', ':(glob)*']);
  const subjects = new Set(log.stdout.toString().split('\n'));
  const used = listTemplates(root).filter(({ id }) => subjects.has(`scaffold: ${id}`));
  const platforms = new Set(used.map(({ platform }) => platform));
  return platforms.size === 1 ? used[0]?.platform : undefined;
}
