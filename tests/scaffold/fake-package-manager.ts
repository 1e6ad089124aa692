import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../support/repository.ts';

const SCRIPT = `#!${process.execPath}
const fs = require('node:fs');
const path = require('node:path');
const args = process.argv.slice(2);
const call = [path.basename(process.argv[1]), ...args].join(' ');
fs.appendFileSync(path.join(__dirname, 'calls'), call + '\\n');
if (process.env.FAIL_ON && call.includes(process.env.FAIL_ON)) {
  console.error('the fake was told to fail');
  process.exit(1);
}
if (args.includes('--suppress-all')) fs.writeFileSync(args[args.indexOf('--suppressions-location') + 1], '{}');
if (['install', 'add'].includes(args[0])) {
  const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  for (const [, name, range] of call.matchAll(/ (\\S+)@(\\d+)/g)) (manifest.devDependencies ??= {})[name] = range;
  fs.writeFileSync('package.json', JSON.stringify(manifest, null, 2));
  fs.mkdirSync('node_modules', { recursive: true });
  fs.writeFileSync('node_modules/installed', '');
}
`;

/** Stands in for every package manager. It records its calls, and notes added packages in package.json. */
export function fakePackageManager({ failOn = '' } = {}) {
  const bin = scratchFolder({ calls: '', npm: SCRIPT, pnpm: SCRIPT, yarn: SCRIPT, bun: SCRIPT });
  return {
    env: { PATH: `${bin.root}${path.delimiter}${pathWithoutBrowsers()}`, FAIL_ON: failOn },
    calls: () => bin.read('calls').split('\n').filter(Boolean),
  };
}

let mirror;

/** The same programs as on PATH, less those that the playwright recipe would take for a browser. */
export function pathWithoutBrowsers() {
  if (mirror) return mirror;
  mirror = scratchFolder().root;
  const taken = new Set(['chromium', 'google-chrome']);
  for (const folder of process.env.PATH.split(path.delimiter)) {
    for (const name of fs.readdirSync(folder).filter((program) => !taken.has(program))) {
      fs.symlinkSync(path.join(folder, name), path.join(mirror, name));
      taken.add(name);
    }
  }
  return mirror;
}
