import fs from 'node:fs';

const LOOK_MS = 1000;

/**
 * Calls `onChange` when one of these entries of a folder may have changed, and gives the function that stops that.
 * Where the system cannot watch (it has no watch left to give, say), it calls once a second instead.
 */
export function watchFolder(folder: string, names: string[], onChange: () => void): () => void {
  let watcher: fs.FSWatcher | undefined;
  let timer: NodeJS.Timeout | undefined;
  const poll = () => void (timer ??= setInterval(onChange, LOOK_MS));
  try {
    watcher = fs.watch(folder, (_event, name) => (name === null || names.includes(name)) && onChange());
    watcher.on('error', poll);
  } catch {
    poll();
  }
  return () => {
    watcher?.close();
    clearInterval(timer);
  };
}
