import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import stringWidth from 'string-width';
import { expect, it } from 'vitest';
import { phaseFiles, project } from '../support/plan.ts';
import { scratchFolder, until } from '../support/repository.ts';

const fromRoot = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));
const script = (name, args, options) =>
  execa(
    process.execPath,
    [fromRoot('node_modules/tsx/dist/cli.mjs'), fromRoot(`scripts/${name}.ts`), ...args],
    options,
  );

it('run --dry-run misses an agent only where a step needs one', async () => {
  const repo = project({
    steps: [{ kind: 'command', run: 'true' }, {}],
    files: { 'phasewright.config.json': {} },
  });
  expect((await repo.cli(['run', '--dry-run'])).all).toContain('no coding agent');
  expect((await repo.cli(['run', '--dry-run', '--until', '0'])).all).not.toContain('no coding agent');
});

it('run --dry-run shows steps, checks and what is left out, and changes nothing', async () => {
  const files = { 'AGENTS.md': '# Rules', 'docs/big.md': `# Big\n${'word '.repeat(20_000)}` };
  const repo = project({ steps: [{ check: 'npm test\nnpm run dev' }], files });
  const { exitCode, stdout } = await repo.run('--dry-run');

  expect(exitCode).toBe(0);
  expect(stdout).toMatch(
    /prompt of [\d.]+ KB.*headings only.*docs\/big\.md.*required +npm test.*skipped +npm run dev/s,
  );
  expect([
    repo.git('status', '--porcelain', '--branch'),
    repo.exists('.git/phasewright'),
    repo.sessions(),
  ]).toEqual(['## main', false, []]);
});

it('run --json prints one event a line, and the log tags each by phase, step and attempt', async () => {
  const repo = project();
  const events = (await repo.run('--json')).stdout.split('\n').map((line) => JSON.parse(line));
  expect(events.at(-1)).toMatchObject({ type: 'run-finished', outcome: 'done' });
  const tagged = expect.objectContaining({ type: 'step-completed', phase: '0-mvp', step: 0, attempt: 1 });
  expect(events).toContainEqual(tagged);
  expect(
    repo
      .read('.git/phasewright/log.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(tagged);
});

it("prompts begin alike, read the guardrails anew, and take a project's override", async () => {
  const files = { 'AGENTS.md': 'Use tabs.', 'prompts/phasewright-summaries.md': 'SO FAR\n{{summaries}}' };
  const repo = project({
    steps: 2,
    files,
    agent: 'mkdir -p docs; echo "Decided: sqlite" > docs/adr.md; finish',
  });
  await repo.run();
  const [first, second] = repo.prompts();
  expect(second.startsWith(first.slice(0, first.indexOf('Use tabs.') + 9))).toBe(true);
  expect(second).toMatch(/Decided: sqlite.*SO FAR\n- Step 0/s);
});

it('summaries are bounded, and say so', async () => {
  const done = Array.from({ length: 22 }, () => ({ status: 'completed', summary: '가'.repeat(2000) }));
  const repo = project({ steps: [...done, {}] });
  await repo.run();
  expect(Buffer.byteLength(repo.prompts()[0])).toBeLessThan(16_000);
  expect(repo.prompts()[0]).toMatch(
    /Step 21 \(s21\).*Left out here: \d+ earlier steps.*full summaries are in/s,
  );
});

it('status shows every phase whatever is wrong with one, and lines up wide names', async () => {
  const files = { ...phaseFiles('1-next', 1), 'phases/2-bad/index.json': '{"steps": [' };
  const repo = project({ steps: [{ name: '장바구니' }, { name: 'cart' }], files });
  const lines = (await repo.cli(['status', '0-mvp'])).stdout.split('\n').slice(1, 3);
  expect(new Set(lines.map((line) => stringWidth(line))).size).toBe(1);

  const { phases } = JSON.parse((await repo.cli(['status', '--json'])).stdout);
  expect(phases.map(({ dir, status }) => `${dir} ${status}`)).toEqual([
    '0-mvp pending',
    '1-next pending',
    '2-bad invalid',
  ]);
  const validated = await repo.cli(['validate', '--json']);
  expect(validated.exitCode).toBe(3);
  expect(JSON.parse(validated.stdout)).toMatchObject({
    problems: [{ severity: 'error', file: 'phases/2-bad/index.json', line: 1 }],
    phases: [
      { dir: '0-mvp' },
      { dir: '1-next', steps: [{ step: 0, checks: [{ command: 'test -f out0.txt', mode: 'required' }] }] },
    ],
  });
  expect((await repo.run()).exitCode).toBe(0);
});

it("an agent's control sequences and the environment's secrets reach no terminal and no file", async () => {
  const agent = `T=$(printf '\\033]0;x\\007\\033[2Jkey %s' "$API_TOKEN"); echo "$T"; echo "$T" >&2; claim blocked blocked_reason "$T"`;
  const repo = project({ agent });
  const options = { env: { API_TOKEN: 'hunter2hunter2' } };
  const seen = [
    (await repo.cli(['run', '0-mvp'], options)).all,
    repo.git('log', '-p'),
    repo.read('.git/phasewright/log.jsonl'),
  ];
  for (const command of [['status'], ['logs', '--prompt']]) seen.push((await repo.cli(command)).all);
  for (const text of seen) {
    expect(text).toContain('key [masked API_TOKEN]');
    expect(text).not.toMatch(/hunter2|\x1b/);
  }
});

it('logs shows the exact prompt, and follows a session', async () => {
  const repo = project({
    agent: 'echo early; until [ -f $OUTSIDE/go ]; do sleep 0.05; done; echo late; finish',
  });
  const following = repo.cli(['logs', '-f']);
  let seen = '';
  following.stdout.on('data', (chunk) => (seen += chunk));
  const running = repo.run();
  await until(() => seen.includes('early'));
  expect((await repo.cli(['status'])).stdout).toContain('running, attempt 1');
  await execa('touch', [repo.outside('go')]);
  await running;
  await until(() => seen.includes('late'));
  following.kill('SIGINT');

  expect((await following).exitCode).toBe(130);
  expect((await repo.cli(['logs', '0-mvp', '0', '--prompt'])).stdout).toContain(repo.prompts()[0]);
});

it('doctor names what is missing', async () => {
  expect((await project().cli(['doctor'])).exitCode).toBe(0);
  const { exitCode, stdout } = await project({ files: { 'phasewright.config.json': {} } }).cli([
    'doctor',
    '--json',
  ]);
  expect(exitCode).toBe(3);
  expect(JSON.parse(stdout).checks.filter(({ ok }) => !ok)).toMatchObject([{ name: 'agents' }]);
});

it.each([
  [['run', '0-mpv'], 'Did you mean "0-mvp"?'],
  [['run', '0-mvp', '--until', '7'], 'has no step "7"'],
  [['run', '--timeout', 'soon'], 'such as 90s'],
  [['run', '--agent', 'hal'], 'no agent "hal"'],
  [['run', '../..'], 'lies outside'],
  [['retry', '0-mvp'], 'nothing to retry'],
  [['-C', 'nowhere', 'status'], 'no such folder'],
])('%j exits 3 with the remedy and no stack trace', async (args, message) => {
  const { exitCode, stderr } = await project().cli(args);
  expect([exitCode, stderr]).toEqual([3, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

it('says so outside a repository', async () => {
  expect((await scratchFolder().cli(['status'])).stderr).toContain('git init');
});

it('scripts/execute.ts takes the command line of execute.py', async () => {
  const repo = project();
  await script('execute', ['0-mvp'], { cwd: repo.root });
  expect(repo.statuses()).toEqual(['completed']);
});

it('the demo catches a false claim, and builds a program that works', async () => {
  const { stdout } = await script('demo', []);
  expect(stdout).toMatch(
    /scripted agent.*\[step 2\] attempt 1 failed.*4 the\n2 cat.*scaffold: .*recipe\(.*mark phase completed$/s,
  );
  expect(stdout).not.toMatch(/warning|unverified|flagged/);
});
