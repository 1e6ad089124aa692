import path from 'node:path';
import { lockCheckout } from '../../executor/lock.ts';
import { fingerprint } from '../../git/fingerprint.ts';
import { renderPrompt } from '../../prompt/template.ts';
import type { Problem } from '../../system/errors.ts';
import { expandGlobs } from '../../system/expand-globs.ts';
import { checkRepository } from '../check/check.ts';
import { fails } from '../check/finding.ts';
import { readManifest } from '../manifest.ts';
import { carryOut, type Outcome, type Setting } from './sessions.ts';

/** Has an agent fill the docs from the code. It may touch the docs that `init` wrote, and add new ones. */
export async function shapeDocs(docsDir: string, setting: Setting): Promise<Outcome> {
  const { repository, config } = setting;
  const { root } = repository;
  const isDoc = (file: string) => path.posix.dirname(file) === docsDir && file.endsWith('.md');
  const ours = (readManifest(root)?.manifest.generated ?? []).filter(
    (file) => file === 'AGENTS.md' || isDoc(file),
  );
  const docs = () => expandGlobs(root, ['AGENTS.md', `${docsDir}/*.md`]);
  const digest = () =>
    docs()
      .map((file) => fingerprint(root, file)?.digest)
      .join();
  const [present, before] = [docs(), digest()];
  const mayChange = (file: string) => ours.includes(file) || (isDoc(file) && !present.includes(file));
  const files = ours.map((file) => `- ${file}`).join('\n') || '- none';

  const inspect = async (): Promise<Problem[]> => {
    // An agent whose every edit was denied still exits with 0.
    if (digest() === before)
      return [{ severity: 'error', message: 'the session changed no doc. Edit the files.' }];
    const { findings } = await checkRepository(root, config);
    return findings
      .filter((found) => fails(found, true) && (mayChange(found.file) || mayChange(found.subject)))
      .map(({ file, line, message, fix }) => ({
        severity: 'error',
        file,
        line,
        message: `${message} ${fix}`,
      }));
  };
  const task = () => renderPrompt(root, 'shape', { files, docsDir });
  const release = await lockCheckout(repository, 'init');
  try {
    return await carryOut({ name: 'shape', task, settle: () => mayChange, inspect }, setting);
  } finally {
    release();
  }
}
