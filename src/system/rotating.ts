import fs from 'node:fs';

const OLDER_FILES = 2;

/** A log file that moves to `.1`, and then to `.2`, when it is full. A log that cannot be written stops nothing. */
export function appendRotating(
  file: string,
  maxBytes = 5 * 1024 * 1024,
): { write(text: string): void; close(): void } {
  let descriptor: number | undefined;
  let size = 0;
  const close = () => {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    descriptor = undefined;
  };
  const write = (text: string) => {
    try {
      if (descriptor === undefined) {
        descriptor = fs.openSync(file, 'a', 0o600);
        size = fs.fstatSync(descriptor).size;
      }
      size += fs.writeSync(descriptor, text);
      if (size < maxBytes) return;
      close();
      for (let age = OLDER_FILES; age > 0; age--) {
        const younger = age === 1 ? file : `${file}.${age - 1}`;
        if (fs.existsSync(younger)) fs.renameSync(younger, `${file}.${age}`);
      }
    } catch {
      close();
    }
  };
  return { write, close };
}
