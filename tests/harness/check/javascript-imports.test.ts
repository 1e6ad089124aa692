import { expect, test } from 'vitest';
import { findingsOf, LAYERS, lines, project } from './findings.ts';

const layered = (files, layers = LAYERS) =>
  project({ 'src/ui/view.ts': 'export const view = 1;\n', 'src/core/ok.ts': '', ...files }, { layers });
const upward = (file, line, target = 'src/ui/view.ts') => `${file}:${line} error layer-import ${target}`;

test('every way to import is seen, on its own line', async () => {
  const forms = {
    'named.ts': "import { view } from '../ui/view.js';",
    'bare.ts': "import '../ui/view';",
    'type.ts': "import type { View } from '../ui/view.ts';",
    'reexport.ts': "export { view, view as again } from '../ui/view.js';",
    'star.ts': "export * from '../ui/view.js';",
    'empty.ts': "export {} from '../ui/view.js';",
    'dynamic.ts': "const load = () => import('../ui/view.js');",
    'template.ts': 'const load = () => import(`../ui/view.js`);',
    'type-query.ts': "type View = typeof import('../ui/view.js');",
    'equals.ts': "import view = require('../ui/view');",
    'common.cjs': "if (!process.env.X) return; const { view } = require('../ui/view');",
    'jsx.js': "import { view } from '../ui/view'; export default <p>{view}</p>;",
    'query.ts': "import text from '../ui/view.ts?raw';",
  };
  const files = Object.entries(forms).map(([name, code]) => [`src/core/${name}`, `// 한글 😀\n${code}\n`]);
  expect(await findingsOf(layered(Object.fromEntries(files)))).toEqual(
    files.map(([file]) => upward(file, 2)).sort(),
  );
});

test('nothing is taken from comments, strings or look-alikes', async () => {
  const code = lines(
    "// import '../ui/view.js';",
    "/* require('pg')",
    '',
    "import '../ui/view.js' */",
    'const text = "import \'../ui/view.js\'";',
    'const template = `',
    "import '../ui/view.js';",
    '',
    'more`;',
    "policy.require('pg');",
  );
  expect(await findingsOf(layered({ 'src/core/a.ts': code }))).toEqual([]);
});

test('an import far down, inside a function with blank lines, is found', async () => {
  const code = lines(
    "import 'zod';",
    '',
    'function late() {',
    "require('../ui/view');",
    '',
    'return 1;',
    '}',
  );
  expect(await findingsOf(layered({ 'src/core/a.ts': code }))).toEqual([upward('src/core/a.ts', 4)]);
});

test('aliases of tsconfig and package.json are followed', async () => {
  const repo = layered({
    'tsconfig.json': '{ // comments are fine\n "extends": "./tsconfig.base.json" }',
    'tsconfig.base.json': { compilerOptions: { baseUrl: '.', paths: { '@/*': ['src/*'] } } },
    'package.json': { imports: { '#view': './src/ui/view.ts' } },
    'src/ui/index.tsx': '',
    'src/core/a.ts': lines(
      "import '@/ui/view.js';",
      "import '#view';",
      "import 'src/ui';",
      "import '@/core/ok';",
    ),
  });
  expect(await findingsOf(repo)).toEqual([
    upward('src/core/a.ts', 1),
    upward('src/core/a.ts', 2),
    upward('src/core/a.ts', 3, 'src/ui/index.tsx'),
  ]);
});

test('a tsconfig that does not load is reported, and relative imports are still judged', async () => {
  const repo = layered({
    'tsconfig.json': '{ "compilerOptions": ',
    'src/core/a.ts': "import '@/ui/view';\nimport '../ui/view.js';\n",
  });
  expect(await findingsOf(repo)).toEqual([
    upward('src/core/a.ts', 2),
    'tsconfig.json:1 warning unreadable imports',
  ]);
});

test('aliases work where tsconfig extends a package that is installed', async () => {
  const repo = layered({
    '.gitignore': 'node_modules\n',
    'node_modules/@tsconfig/strict/package.json': { name: '@tsconfig/strict' },
    'node_modules/@tsconfig/strict/tsconfig.json': {},
    'tsconfig.json': {
      extends: '@tsconfig/strict/tsconfig.json',
      compilerOptions: { paths: { '@/*': ['./src/*'] } },
    },
    'src/core/a.ts': "import '@/ui/view';\n",
  });
  expect(await findingsOf(repo)).toEqual([upward('src/core/a.ts', 1)]);
});

test('workspaces are found by name, with nothing installed or built', async () => {
  const repo = project(
    {
      'apps/web/package.json': { name: '@shop/web', main: 'dist/index.js' },
      'apps/web/src/index.ts': "import '@shop/db';\n",
      'apps/web/src/cart.ts': '',
      'packages/db/package.json': { name: '@shop/db', exports: './src/index.ts' },
      'packages/db/src/index.ts': "import '@shop/web';\nimport '@shop/web/cart';\nimport '@shop/other';\n",
    },
    {
      layers: [
        { name: 'apps', paths: ['apps'], canImport: ['packages'] },
        { name: 'packages', paths: ['packages/'], canImport: [] },
      ],
    },
  );
  expect(await findingsOf(repo)).toEqual([
    upward('packages/db/src/index.ts', 1, 'apps/web/src/index.ts'),
    upward('packages/db/src/index.ts', 2, 'apps/web/src/cart.ts'),
  ]);
});

test('a forbidden package covers its parts and its node: form, but not its namesakes', async () => {
  const imports = ['pg/lib/x', 'node:fs/promises', '@aws-sdk/client-s3', 'pg-format', './pg'];
  const repo = layered({
    'src/core/a.ts': lines(...imports.map((name) => `import '${name}';`)),
    'src/ui/b.ts': "import 'pg';",
  });
  expect(await findingsOf(repo)).toEqual([
    'src/core/a.ts:1 error forbidden-import pg',
    'src/core/a.ts:2 error forbidden-import fs',
    'src/core/a.ts:3 error forbidden-import @aws-sdk/*',
  ]);
});

test('without canImport, a layer may import all but those above it', async () => {
  const layers = [LAYERS[0], { name: 'core', paths: ['src/core'] }, { name: 'log', paths: ['src/log'] }];
  const repo = layered(
    { 'src/log/log.ts': '', 'src/core/a.ts': "import '../log/log';\nimport '../ui/view';\n" },
    layers,
  );
  expect(await findingsOf(repo)).toEqual([upward('src/core/a.ts', 2)]);
});

test('components, legacy code pages, CRLF and a NUL are read', async () => {
  const repo = layered({
    'src/core/a.vue': lines(
      "<template>import 'pg'</template>",
      '<script setup lang="tsx" generic="T extends Map<A, B>">',
      "const view = <b>{module.require('../ui/view')}</b>;",
      '</script>',
    ),
    'src/core/b.js': Buffer.from("// caf\xe9\r\nimport '../ui/view';\r\n", 'latin1'),
    'src/core/c.js': "const separator = '\0';\nimport '../ui/view';\n",
  });
  expect(await findingsOf(repo)).toEqual([
    upward('src/core/a.vue', 3),
    upward('src/core/b.js', 2),
    upward('src/core/c.js', 2),
  ]);
});

test('what would let a rule pass unseen is a warning', async () => {
  const repo = layered({ 'src/core/a.ts': "const a = ;\nimport 'pg';\n" }, [
    ...LAYERS,
    { name: 'db', paths: ['src/dv'] },
  ]);
  expect(await findingsOf(repo)).toEqual([
    expect.stringMatching(/^phasewright.config.json:\d+ warning empty-layer db$/),
    'src/core/a.ts:1 warning unreadable imports',
  ]);
});
