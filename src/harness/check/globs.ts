import { pathMatcher } from '../../system/globs.ts';

/** Tests paths against globs that all count from the root, so `app` is not `tests/app`. `!` takes paths out. */
export function rootedMatcher(globs: readonly string[]): (file: string) => boolean {
  const anyOf = (some: string[]) =>
    pathMatcher(some.map((glob) => `/${glob.replace(/^\.?\/|^\.$/, '') || '**'}`));
  const included = anyOf(globs.filter((glob) => !glob.startsWith('!')));
  const excluded = anyOf(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
  return (file) => included(file) && !excluded(file);
}
