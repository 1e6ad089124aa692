/**
 * Gives back the memory that V8 grew into and would keep, which takes about 20 ms. The inspector's session
 * is within this process and opens no port. A V8 flag would do too, but would void the command's compile cache.
 */
export async function shedMemory(): Promise<void> {
  if (!process.features.inspector) return;
  const { Session } = await import('node:inspector');
  const session = new Session();
  session.connect();
  // Disconnecting from within the callback never returns.
  await new Promise((resolve) => session.post('HeapProfiler.collectGarbage', () => setImmediate(resolve)));
  session.disconnect();
}

/** On a machine with memory to spare, V8 lets garbage pile up to several times what is in use. */
export function shedExcess(): void {
  if (process.memoryUsage.rss() > 100e6) void shedMemory();
}

let garbage = 0;

/** For bytes that stream through. A flood of them is the quickest way to pile it up. */
export function noteGarbage(bytes: number): void {
  if ((garbage += bytes) < 8e6) return;
  garbage = 0;
  shedExcess();
}
