import { expect, it } from 'vitest';
import { project } from '../support/plan.ts';

const recipe = (id, script, more = '') => ({
  [`recipes/${id}/recipe.yaml`]: `schema_version: 1\nid: ${id}\nname: The ${id}\napplies_to: "*"\n${more}`,
  [`recipes/${id}/apply.sh`]: script,
});

it('scaffolds, applies a recipe and runs a command, with no agent installed', async () => {
  const repo = project({
    steps: [
      { kind: 'scaffold', template: 'node-cli', verify: ['node --test'] },
      { kind: 'recipe', recipe: 'roof' },
      { kind: 'command', run: 'echo hi > hi.txt' },
      { kind: 'command', run: 'true' },
    ],
    files: {
      'phasewright.config.json': {},
      'README.md': 'mine',
      ...recipe('walls', 'touch walls'),
      ...recipe('roof', 'cp walls roof', 'depends_on: [walls]\npost_apply_check: test -f roof'),
    },
  });
  const { exitCode, all } = await repo.run();

  expect(exitCode, all).toBe(0);
  expect(repo.subjects().filter((subject) => !subject.startsWith('chore'))).toEqual([
    'start',
    expect.stringMatching(/^scaffold: \S+$/),
    'recipe(roof): apply',
    'feat(0-mvp): step 2 — s2',
  ]);
  expect(repo.read('README.md')).toBe('mine');
  expect(repo.steps().map(({ summary }) => summary)).toEqual([
    expect.stringMatching(/Scaffolded.*kept: README\.md/),
    expect.stringContaining('roof'),
    'Ran `echo hi > hi.txt`.',
    'Ran `true`.',
  ]);
  expect([0, 1, 2].map((step) => repo.output(step).verification)).toEqual([
    'verified',
    'verified',
    'unverified',
  ]);
});

it("restores what a failed recipe touched, a person's version included, and blocks", async () => {
  const files = {
    'a.txt': 'committed',
    ...recipe('bad', 'echo x > a.txt; touch new.txt; echo "no luck" >&2; exit 1'),
  };
  const repo = project({ steps: [{ kind: 'recipe', recipe: 'bad' }], files });
  repo.write({ 'a.txt': 'mine' });

  expect((await repo.run()).exitCode).toBe(2);
  expect(repo.steps()[0].blocked_reason).toContain('no luck');
  expect([repo.read('a.txt'), repo.exists('new.txt')]).toEqual(['mine', false]);
});

it('ends a failed command in error, with its output, after one attempt', async () => {
  const repo = project({ steps: [{ kind: 'command', run: 'echo "no route" >&2; exit 7' }] });
  expect((await repo.run()).exitCode).toBe(1);
  expect(repo.steps()[0].error_message).toMatch(/1 attempt.*exit 7.*no route/);
  expect(repo.output(0).exitCode).toBe(7);
});

it('blocks on a source that cannot be reached', async () => {
  const repo = project({ steps: [{ kind: 'scaffold', template: 'http://127.0.0.1:9/starter.tar.gz' }] });
  expect((await repo.run()).exitCode).toBe(2);
  expect(repo.steps()[0].blocked_reason).toContain('127.0.0.1');
});

it.each([
  [{ kind: 'scaffold', template: 'vite-shadcm' }, 'Did you mean "vite-shadcn"'],
  [{ kind: 'recipe', recipe: 'tailwin' }, 'Did you mean "tailwind"'],
  [{ kind: 'command' }, 'no "run"'],
])('refuses %j before anything runs', async (step, message) => {
  const repo = project({ steps: [{}, step] });
  expect(await repo.run()).toMatchObject({ exitCode: 3, stderr: expect.stringContaining(message) });
  expect(repo.sessions()).toEqual([]);
});

it('resumes a scaffold and a recipe that were killed at work, and applies each once', async () => {
  const repo = project({
    steps: [
      { kind: 'scaffold', template: 'node-cli' },
      { kind: 'recipe', recipe: 'line' },
    ],
    files: { 'log.txt': '', ...recipe('line', 'echo once >> log.txt') },
  });
  const preload = new URL('../support/fault.mjs', import.meta.url).href;
  const env = {
    NODE_OPTIONS: `--import ${preload}`,
    FAULT: 'kill',
    ONLY: '^before .* settling',
    SEEN: repo.outside('seen'),
  };
  const ends = [];
  for (let runs = 0; runs < 3; runs++) {
    const { signal, exitCode } = await repo.cli(['run'], { env });
    ends.push(signal ?? exitCode);
  }

  expect(ends).toEqual(['SIGKILL', 'SIGKILL', 0]);
  expect([repo.git('show', 'HEAD:log.txt'), repo.git('status', '--short')]).toEqual(['once', '']);
  expect(repo.filesOf('HEAD~4')).toContain('package.json');
  expect(repo.steps()[0].summary).not.toContain('kept');
});
