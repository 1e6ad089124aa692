import fs from 'node:fs';
import path from 'node:path';
import { assetPath } from '../system/assets.ts';
import { oneLine, Tail } from '../system/clip.ts';
import { PhasewrightError } from '../system/errors.ts';
import { listFolder, unlessMissing } from '../system/files.ts';
import { isObject, tryParseJson } from '../system/json.ts';
import { supervise } from '../system/supervise.ts';
import { formatDuration } from '../system/time.ts';
import type { Template } from './registry.ts';
import { withoutCredentials } from './source.ts';

const TIMEOUT_MS = 10 * 60_000;

/** Fetches a template with giget, leaving nothing outside `scratch`. Gives the folder that holds its files. */
export async function download(template: Template, scratch: string, signal?: AbortSignal): Promise<string> {
  const [folder, gitTrace] = [path.join(scratch, 'files'), path.join(scratch, 'git-trace')];
  const output = new Tail(2000);
  const exit = await supervise(
    process.execPath,
    [assetPath('templates/download.mjs'), template.giget, folder],
    {
      cwd: template.base,
      // With its usual cache, giget serves an old copy in silence where a source is gone or sends no ETag.
      env: { XDG_CACHE_HOME: scratch, TMPDIR: scratch, TEMP: scratch, GIT_TRACE2_EVENT: gitTrace },
      timeoutMs: TIMEOUT_MS,
      signal,
      onLine: (line) => output.push(line),
    },
  );
  signal?.throwIfAborted();

  const failure = (cause: string, remedy: string) =>
    new PhasewrightError(
      withoutCredentials(`could not fetch ${template.giget}: ${oneLine(cause, 600)}. ${remedy}`),
    );
  if (exit.exitCode !== 0) {
    throw failure(
      exit.stopped ? `it took over ${formatDuration(TIMEOUT_MS)}` : (gitError(gitTrace) ?? output.text),
      'Check the source and the network (a private source needs a token in GIGET_AUTH), then run again.',
    );
  }
  if (listFolder(folder).length === 0) {
    throw failure(
      'it holds no files',
      'Check the subfolder in the source. A tarball must have its files in one top folder.',
    );
  }
  return folder;
}

/** giget drops what git printed, and asks whether git is installed. Git's trace has the real cause. */
function gitError(trace: string): string | undefined {
  const events = (unlessMissing(() => fs.readFileSync(trace, 'utf8')) ?? '').split('\n').map(tryParseJson);
  const error = events.filter(isObject).find(({ event }) => event === 'error');
  return error && String(error.msg);
}
