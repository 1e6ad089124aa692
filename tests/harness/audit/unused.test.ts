import { expect, test } from 'vitest';
import { project } from '../check/findings.ts';

const printing = (report) => `#!/bin/sh\ncat <<END\n${JSON.stringify(report)}\nEND\n`;
const withKnip = (script) =>
  project({ 'package.json': {}, '.gitignore': 'node_modules\n', 'node_modules/.bin/knip': script });

async function unusedIn(repo) {
  const { findings, tools } = JSON.parse((await repo.cli(['audit', '--json'])).stdout);
  return { places: findings.map(({ file, line }) => `${file}:${line}`), tools };
}

const ISSUES = [
  {
    file: 'package.json',
    dependencies: [{ name: 'left-pad', line: 4 }],
    devDependencies: [{ name: 'knip' }],
  },
  { file: 'src/a.ts', exports: [{ name: 'a', line: 3 }], types: [] },
];

test.each([
  ['5', { files: ['src/old.ts'], issues: ISSUES }],
  ['6', { issues: [{ file: 'src/old.ts', files: [{ name: 'src/old.ts' }] }, ...ISSUES] }],
])('the report of knip %s is read', async (_, report) => {
  expect((await unusedIn(withKnip(printing(report)))).places).toEqual([
    'src/old.ts:1',
    'package.json:4',
    'src/a.ts:3',
  ]);
});

test("ruff is taken from the project's environment, and only its findings of unused code count", async () => {
  const item = (code, row) => ({
    code,
    filename: '$PWD/lib/a.py',
    message: 'x',
    location: { row, column: 1 },
  });
  const report = [item('F401', 1), item(null, 2), item('invalid-syntax', 3)];
  const repo = project({ 'lib/a.py': '', '.gitignore': '.venv\n', '.venv/bin/ruff': printing(report) });
  expect(await unusedIn(repo)).toEqual({ places: ['lib/a.py:1'], tools: [{ tool: 'ruff', status: 'ran' }] });
});

test('a tool that fails or is missing is named, and never passes for a clean result', async () => {
  const broken = withKnip('#!/bin/sh\necho "cannot load vite.config.ts" >&2; exit 2\n');
  expect((await unusedIn(broken)).tools).toMatchObject([
    { status: 'failed', note: expect.stringContaining('vite.config.ts') },
  ]);
  expect((await broken.cli(['audit', '--expect-none', 'unused'])).exitCode).toBe(3);
  expect(
    await project({ 'package.json': {} }).cli(['audit', '--expect-none', 'unused', 'a.js']),
  ).toMatchObject({
    exitCode: 3,
    stderr: expect.stringContaining('knip is not installed'),
  });
});
