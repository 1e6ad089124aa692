import fs from 'node:fs';
import { addDevDependencies, addScript, dependency, exec, usesTypeScript } from '../_shared/packages.mjs';
import { create, fail, fromTemplate, leaveAlone, read, warn } from '../_shared/project.mjs';

// A config of its own leaves the project's linter, whichever that is, as it was.
const CONFIG = 'eslint.agent.config.mjs';
const BASELINE = 'eslint.agent.baseline.json';
const FLAGS = ['--config', CONFIG, '--no-inline-config', '--suppressions-location', BASELINE];

if (fs.existsSync(CONFIG) && fs.existsSync(BASELINE)) leaveAlone('The lints are set up already');

const eslintMajor = Number(/\d+/.exec(dependency('eslint'))?.[0] ?? 9);
if (eslintMajor < 9)
  fail(`the project has ESLint ${eslintMajor}, and this needs 9.28 or later. Upgrade it first.`);

const { packages, parserImport, typescript } = typescriptParser();
addDevDependencies({ eslint: '9', ...packages });
create(CONFIG, fromTemplate(CONFIG, { parserImport, typescript }));
create('eslint.agent.rules.mjs', read(new URL('rules.mjs', import.meta.url)));
const command = addScript(['lint:agent'], ['eslint', ...FLAGS, '--pass-on-unpruned-suppressions'].join(' '));

// The faults of today are admitted, so that the command can be a gate at once.
exec('eslint', ...FLAGS, '--suppress-all');
const admitted = Object.keys(JSON.parse(read(BASELINE) || '{}'));
if (admitted.length > 0)
  console.log(`${BASELINE} admits the faults that exist now. Files: ${admitted.length}.`);
warn(`to hold every step to these rules, add "${command}" to "gates" in phasewright.config.json.`);

/** typescript-eslint cannot load TypeScript 7, so Babel reads the syntax unless the project has the former. */
function typescriptParser() {
  const own = {
    'typescript-eslint': "import { parser } from 'typescript-eslint';\n",
    '@typescript-eslint/parser': "import parser from '@typescript-eslint/parser';\n",
  };
  const installed = Object.keys(own).find(dependency);
  if (installed) return { parserImport: own[installed], typescript: fromTemplate('typescript-eslint') };
  if (!usesTypeScript()) return { parserImport: '', typescript: '' };

  const babel = /\d+/.exec(dependency('@babel/core'))?.[0] ?? (eslintMajor > 9 ? '8' : '7');
  return {
    packages: { '@babel/core': babel, '@babel/eslint-parser': babel },
    parserImport: "import parser from '@babel/eslint-parser';\n",
    typescript: fromTemplate('babel'),
  };
}
