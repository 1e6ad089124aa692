/**
 * Runs `act` with a controller of its own, which `outer` aborts too. `AbortSignal.any` would do, but it leaves a
 * trace on `outer` for every call, and a daemon's signal lives for months.
 */
export async function within<T>(outer: AbortSignal, act: (inner: AbortController) => Promise<T>): Promise<T> {
  const inner = new AbortController();
  const abort = () => inner.abort();
  if (outer.aborted) abort();
  outer.addEventListener('abort', abort);
  try {
    return await act(inner);
  } finally {
    outer.removeEventListener('abort', abort);
  }
}

/** For the `catch` of a sleep that may be cut short. */
export function ignoreAbort(error: unknown): void {
  if ((error as Error | undefined)?.name !== 'AbortError') throw error;
}
