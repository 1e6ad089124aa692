import fs from 'node:fs';
import path from 'node:path';
import { isObject, tryParseJson } from '../system/json.ts';
import { readText } from '../system/text.ts';

/** A stray `npm install` often leaves its lockfile beside the real one, so npm comes last. */
const LOCKFILES = {
  pnpm: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'],
  yarn: ['yarn.lock'],
  bun: ['bun.lock', 'bun.lockb'],
  npm: ['package-lock.json', 'npm-shrinkwrap.json'],
};

/** The Node package manager of the project in `folder`, or of the workspace around it. By default, npm. */
export function packageManagerOf(folder: string): string {
  const manifest = tryParseJson(readText(folder, 'package.json') ?? '');
  const declared = isObject(manifest) ? String(manifest.packageManager).split('@')[0] : undefined;
  if (declared !== undefined && Object.hasOwn(LOCKFILES, declared)) return declared;

  const has = (name: string) => fs.existsSync(path.join(folder, name));
  const [locked] = Object.entries(LOCKFILES).find(([, names]) => names.some(has)) ?? [];
  if (locked) return locked;
  return has('.git') || path.dirname(folder) === folder ? 'npm' : packageManagerOf(path.dirname(folder));
}
