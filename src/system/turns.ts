export type InTurn = <T>(act: () => Promise<T>) => Promise<T>;

/** Gives a function that runs acts one at a time, in the order in which they came. */
export function takeTurns(): InTurn {
  let last: Promise<unknown> = Promise.resolve();
  return (act) => {
    const result = last.then(act);
    last = result.catch(() => {});
    return result;
  };
}
