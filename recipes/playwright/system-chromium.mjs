import fs from 'node:fs';
import path from 'node:path';

/** A Chromium on PATH, for machines that cannot or need not download Playwright's own. */
export function systemChromium() {
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((folder) => ['chromium', 'google-chrome'].map((name) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
}
