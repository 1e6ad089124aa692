import fs from 'node:fs';
import path from 'node:path';

/** The same code runs from src/, from dist/lib/ and from the bundle, each at another depth. */
const packageRoot = findPackageRoot(import.meta.dirname);

/** The path of a file that ships in the package, such as a prompt or a recipe. */
export function assetPath(...parts: string[]): string {
  return path.join(packageRoot, ...parts);
}

export function packageVersion(): string {
  return (JSON.parse(fs.readFileSync(assetPath('package.json'), 'utf8')) as { version: string }).version;
}

function findPackageRoot(folder: string): string {
  const found = fs.existsSync(path.join(folder, 'prompts')) || path.dirname(folder) === folder;
  return found ? folder : findPackageRoot(path.dirname(folder));
}
