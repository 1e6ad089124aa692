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
export async function shedMemoryOver(megabytes: number): Promise<void> {
  if (process.memoryUsage.rss() > megabytes * 1e6) await shedMemory();
}
