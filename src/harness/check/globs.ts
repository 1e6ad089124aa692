import picomatch from 'picomatch';

/** Tests paths against globs. A folder stands for all that is in it, and `!` takes paths out. */
export function pathMatcher(globs: readonly string[]): (file: string) => boolean {
  const included = anyOf(globs.filter((glob) => !glob.startsWith('!')));
  const excluded = anyOf(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
  return (file) => included(file) && !excluded(file);
}

function anyOf(globs: string[]): (file: string) => boolean {
  const patterns = globs
    .map((glob) => glob.replace(/^\.?\//, '').replace(/\/$/, ''))
    .flatMap((glob) => (glob === '' || glob === '.' ? ['**'] : [glob, `${glob}/**`]))
    .map((glob) => picomatch.makeRe(glob, { dot: true }));
  return (file) => patterns.some((pattern) => pattern.test(file));
}
