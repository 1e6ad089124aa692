import type { Config } from '../../config/schema.ts';
import { PhasewrightError } from '../../system/errors.ts';
import { foldersAbove } from '../check/tree.ts';
import type { Chore, ChoreKind } from './chore.ts';
import { surveyRepository } from './survey.ts';

/** The chores of one kind in these files and folders, given from the root. It records nothing. */
export async function remainingChores(
  root: string,
  config: Config,
  kind: ChoreKind,
  places: string[],
  signal?: AbortSignal,
): Promise<Chore[]> {
  const { chores, tools } = await surveyRepository(root, config, signal, kind);
  // A tool that could not look has not found the code clean.
  const broken = tools.find(({ status }) => status === 'failed');
  if (kind === 'unused' && (broken || !tools.some(({ status }) => status === 'ran'))) {
    throw new PhasewrightError(
      (broken ?? tools[0])?.note ?? 'unused code is found only in Node and Python projects.',
    );
  }
  return chores.filter(({ file }) => [file, ...foldersAbove(file)].some((place) => places.includes(place)));
}
