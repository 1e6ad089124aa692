/** Keeps the last few results of a pure function of texts. Callers share a result, and must not change it. */
export function rememberLast<Args extends string[], Result>(
  count: number,
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  let recent: { args: Args; result: Result }[] = [];
  return (...args) => {
    const known = recent.find((entry) => entry.args.every((text, index) => text === args[index]));
    if (known) return known.result;
    const result = compute(...args);
    recent = [{ args, result }, ...recent].slice(0, count);
    return result;
  };
}
