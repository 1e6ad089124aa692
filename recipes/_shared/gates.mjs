import fs from 'node:fs';
import { isNpmPlaceholder, manifest, packageManager } from './packages.mjs';
import { askGit, fail } from './project.mjs';

const USUAL_SCRIPTS = ['lint', 'lint:agent', 'typecheck', 'test', 'build'];

/** The gates of the settings; where there are none, the usual scripts that package.json has. */
export function gates() {
  if (askGit('rev-parse', '--show-prefix') !== '') {
    fail("this recipe is for a whole git repository. Apply it at the repository's root.");
  }
  const configured = JSON.parse(process.env.PHASEWRIGHT_GATES ?? '[]');
  if (configured.length > 0) return configured;

  const { scripts = {} } = fs.existsSync('package.json') ? manifest() : {};
  const names = USUAL_SCRIPTS.filter((name) => scripts[name] && !isNpmPlaceholder(scripts[name]));
  if (names.length > 0) return names.map((name) => `${packageManager} run ${name}`);
  return fail(
    'the project has no gates to run. List them under "gates" in phasewright.config.json, ' +
      'or have them discovered with: phasewright init',
  );
}
