import { expect, test } from 'vitest';
import { loadConfig } from '../../../src/config/load.ts';
import { openRepository } from '../../../src/git/repository.ts';
import { auditAfterPhase } from '../../../src/harness/audit/after-phase.ts';
import { auditRepository } from '../../../src/harness/audit/audit.ts';
import { repository } from '../../support/repository.ts';
import { LAYERS, lines, project } from '../check/findings.ts';

const auditOf = ({ root }) => auditRepository(openRepository(root), loadConfig(root));
const placesOf = async (repo) =>
  (await auditOf(repo)).findings.map(({ kind, file, line }) => `${kind} ${file}:${line}`);

const wellKept = () =>
  project(
    {
      'AGENTS.md': lines(
        '# Map',
        'Run `npm run verify`.',
        '## Layers',
        '- `src/ui/` shows',
        '- `src/core/` decides',
      ),
      'package.json': {
        scripts: { verify: 'npm run inner && vitest run', inner: 'oxlint && phasewright check' },
      },
      '.github/workflows/ci.yml': 'on: push\n',
      'src/ui/view.ts': '',
      'src/core/cart.ts': '',
      'tests/cart.test.ts': '',
    },
    { gates: ['npm run verify'], layers: LAYERS, audit: { afterPhase: true } },
  );

test('an empty repository scores nothing, and every gap has a next action', async () => {
  const { score, areas } = await auditOf(repository());
  const gaps = areas.flatMap(({ criteria }) => criteria).filter(({ earned }) => earned !== null);
  expect([score, areas.map(({ name }) => name)]).toEqual([0, ['context', 'constraints', 'clean-up']]);
  expect(gaps.map(({ next }) => typeof next)).toEqual(Array(9).fill('string'));
});

test.each([
  ['test -f a && test -d b', 0],
  ['node --test', 25],
  ['./mvnw -B verify', 25],
])('the gate `%s` earns %i for running the tests', async (gate, points) => {
  const { areas } = await auditOf(project({}, { gates: [gate] }));
  expect(areas[1].criteria[1]).toMatchObject({ name: 'a gate runs the tests', earned: points });
});

test('a well-kept repository scores 100, and a single note shows as a drop', async () => {
  const repo = wellKept();
  expect(await auditOf(repo)).toMatchObject({
    score: 100,
    drop: 0,
    tools: [{ tool: 'knip', status: 'missing' }],
  });
  expect(repo.git('status', '--short', '--ignored')).toBe('');
  repo.write({ 'src/core/cart.ts': '// TODO: round\n' });
  const { exitCode, stdout } = await repo.cli(['audit']);
  expect(exitCode).toBe(0);
  expect(stdout).toContain('Score: 97/100, down 3. Earlier here: 100.');
});

test('a saved score lets a fresh clone fail on a drop', async () => {
  const repo = wellKept();
  await repo.cli(['audit', '--save']);
  const clone = wellKept();
  clone.write({ 'docs/audit-score.json': repo.read('docs/audit-score.json') });
  expect((await clone.cli(['audit', '--fail-on-drop'])).exitCode).toBe(0);
  clone.write({ 'src/core/cart.ts': "import 'pg';\n" });
  await auditOf(clone);
  expect((await clone.cli(['audit', '--fail-on-drop'])).exitCode).toBe(1);
});

test('the audit after a phase is a setting, leaves the tree clean, and never throws for a bad file', async () => {
  const after = ({ root }) => auditAfterPhase(openRepository(root), '0-mvp');
  expect(await after(project())).toBeUndefined();
  const repo = wellKept();
  expect(await after(repo)).toMatchObject({ outcome: 'held', score: 100 });
  expect(repo.git('status', '--short', '--ignored')).toBe('');
  repo.write({ 'src/core/cart.ts': '// FIXME\n' });
  expect(await after(repo)).toMatchObject({ outcome: 'dropped', message: expect.stringContaining('down 3') });
  repo.write({ 'phasewright.baseline.json': '{' });
  expect(await after(repo)).toMatchObject({
    outcome: 'failed',
    message: expect.stringContaining('baseline.json:1'),
  });
});

test('notes are found where they open a comment', async () => {
  const repo = project({
    'a.ts': lines(
      'run(); // TODO(ann): retry',
      "const s = '// TODO: text';",
      '// counts each TODO',
      '/**',
      ' * FIXME',
      ' */',
      '// TODOS',
    ),
    'b.py': lines('TODO = 1', '# HACK until 2.0'),
  });
  expect(await placesOf(repo)).toEqual(['todo a.ts:1', 'todo a.ts:5', 'todo b.py:2']);
});

test('a lesson is enforced by a test that quotes it, or by naming a gate', async () => {
  const entry = (rule, more = '') => `## ${rule}\n- Context: x\n- Fix: run \`npm test\`\n${more}\n`;
  const lessons = [
    entry("Never log a user's token"),
    entry('Seed before e2e', '- Gate: `npm test`'),
    entry('Ask before a redesign', '- Gate: none, because it is a matter of taste'),
    entry('Close the pool'),
    entry('Pin versions', '- Gate: npm run pins'),
  ];
  const files = {
    'phases/lessons.md': lessons.join(''),
    'tests/log.test.js': "test('never log a user\\'s token')",
  };
  const repo = project({ ...files, 'AGENTS.md': 'Close the pool' }, { gates: ['npm test'] });
  expect(await placesOf(repo)).toEqual(['lesson phases/lessons.md:13', 'lesson phases/lessons.md:17']);
});

test('a doc ages when the files that it names keep changing, until it is edited', async () => {
  const repo = project({
    'docs/cart.md': 'See `src/cart.ts`.\n',
    'docs/pay.md': 'See `src/pay.ts`.\n',
    'src/pay.ts': '',
  });
  for (let count = 0; count < 20; count++) {
    repo.write({ 'src/cart.ts': `// ${count}\n` });
    repo.commit('change');
  }
  expect(await placesOf(repo)).toEqual(['aging-doc docs/cart.md:1']);
  repo.write({ 'docs/cart.md': 'Now see `src/cart.ts`.\n' });
  expect(await placesOf(repo)).toEqual([]);
});
