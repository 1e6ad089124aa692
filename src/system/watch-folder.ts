import fs from 'node:fs';

/** Writes that lie closer together than this are one edit. */
export const QUIET_MS = 200;

const LOOK_MS = 1000;

/**
 * Calls `onChange` when one of these entries of a folder may have changed, and gives the function that stops that.
 * Where the system cannot watch (it has no watch left to give, say), it calls once a second instead.
 */
export function watchFolder(folder: string, names: string[] | 'all', onChange: () => void): () => void {
  let watcher: fs.FSWatcher | undefined;
  let timer: NodeJS.Timeout | undefined;
  const poll = () => void (timer ??= setInterval(onChange, LOOK_MS));
  try {
    watcher = fs.watch(
      folder,
      (_event, name) => (name === null || names === 'all' || names.includes(name)) && onChange(),
    );
    watcher.on('error', poll);
  } catch {
    poll();
  }
  return () => {
    watcher?.close();
    clearInterval(timer);
  };
}

/** `next` resolves when the folder has been edited, and the writes have ceased. */
export function watchEdits(folder: string): { next(): Promise<void>; close(): void } {
  let wake: (() => void) | undefined;
  let quiet: NodeJS.Timeout | undefined;
  const stopWatching = watchFolder(folder, 'all', () => {
    clearTimeout(quiet);
    quiet = setTimeout(() => wake?.(), QUIET_MS);
  });
  return {
    next: () => new Promise((resolve) => (wake = resolve)),
    close() {
      stopWatching();
      clearTimeout(quiet);
    },
  };
}
