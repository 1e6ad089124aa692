import { describe, expect, it } from 'vitest';
import { phaseFiles, project, stepFile } from '../support/plan.ts';

describe('a claim', () => {
  it('is sent back with the evidence until the checks pass', async () => {
    const repo = project({
      steps: [{ check: 'cat out0.txt' }],
      agent: 'if [ $ATTEMPT = 1 ]; then claim completed summary lie; else finish; fi',
    });
    expect((await repo.run()).exitCode).toBe(0);
    expect(repo.prompts()[1]).toContain('No such file');
    expect(repo.steps()[0].summary).toBe('made out0.txt');
    expect(repo.output(0).attempts.map(({ evidence }) => evidence[0].status)).toEqual(['failed', 'passed']);
  });

  it('is needed even with green checks', async () => {
    const repo = project({ agent: 'touch out0.txt; [ $ATTEMPT = 1 ] || finish' });
    expect((await repo.run()).exitCode).toBe(0);
    expect(repo.prompts()[1]).toContain('only the claim is missing');
  });

  it('cannot be "skipped", or a word that the step file does not know', async () => {
    const repo = project({ agent: 'case $ATTEMPT in 1) claim skipped;; 2) claim done;; *) finish;; esac' });
    expect((await repo.run()).exitCode).toBe(0);
    expect(repo.prompts()[1]).toContain('"skipped" is no claim');
    expect(repo.prompts()[2]).toContain('"done" is no claim');
  });

  it("holds the step where it is the owner's own word", async () => {
    const files = { 'phases/0-mvp/step0.md': 'When ready, set the status to `awaiting-review`.' };
    const repo = project({ files, agent: 'claim awaiting-review' });
    expect((await repo.run()).exitCode).toBe(2);
    expect(repo.statuses()).toEqual(['awaiting-review']);
  });

  it('completes as unverified without a check, which `requireChecks` refuses', async () => {
    const files = { 'phases/0-mvp/step0.md': '# Just do it\n' };
    const strict = project({ files, config: { requireChecks: true } });
    expect(await strict.run()).toMatchObject({
      exitCode: 3,
      stderr: expect.stringContaining('requireChecks'),
    });
    expect(strict.sessions()).toEqual([]);

    const repo = project({ files });
    expect((await repo.run()).stdout).toContain('unverified');
    expect((await repo.cli(['status'])).stdout).toContain('unverified');
    expect(repo.output(0).verification).toBe('unverified');
  });
});

describe('checks and gates', () => {
  it('keep what they drop out of the commit', async () => {
    const repo = project({ steps: [{ verify: ['touch coverage.txt', 'test "$CI" = true'] }] });
    expect((await repo.run()).exitCode).toBe(0);
    expect(repo.filesOf('HEAD~2')).toEqual(['out0.txt']);
  });

  it('mark a gate that was red before the step began', async () => {
    const repo = project({ config: { gates: ['test -f never', 'test ! -f out0.txt'], retries: 1 } });
    expect((await repo.run()).exitCode).toBe(1);
    const gates = repo.output(0).evidence.filter(({ source }) => source === 'gate');
    expect(gates.map(({ status, redBefore }) => [status, redBefore])).toEqual([
      ['failed', true],
      ['failed', undefined],
    ]);
    expect(repo.prompts()[1]).toMatch(/before/);
    expect((await repo.cli(['status'])).stdout).toContain('red before this step began');
  });

  it('run with no agent under `verify`', async () => {
    const repo = project({ config: { gates: ['test -d phases'] } });
    expect(await repo.cli(['verify', '0-mvp', '0'])).toMatchObject({ exitCode: 1 });
    repo.write({ 'out0.txt': '' });
    const { exitCode, stdout } = await repo.cli(['verify', '0-mvp', '--json']);
    expect(exitCode).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      steps: [{ evidence: [{ status: 'passed' }] }],
      gates: [{ status: 'passed' }],
    });
    expect(repo.statuses()).toEqual(['pending']);
  });
});

describe('the goalposts', () => {
  const MOVES = {
    'its step file': 'echo "# nothing to check" > phases/0-mvp/step0.md',
    'its `verify`': `edit 'step.verify = ["true"]'`,
    'its retries': `edit 'step.max_retries = 9'`,
  };
  it.each(Object.entries(MOVES))('stay where they were when a session edits %s', async (_, move) => {
    const repo = project({ agent: `${move}; claim completed`, config: { retries: 1 } });
    const { exitCode, all } = await repo.run();
    expect(exitCode).toBe(1);
    expect(all).toContain('Restored what a session may not change');
    expect(repo.read('phases/0-mvp/step0.md')).toBe(stepFile(0));
    expect(Object.keys(repo.steps()[0])).toEqual([
      'step',
      'name',
      'status',
      'started_at',
      'error_message',
      'failed_at',
    ]);
    expect(repo.sessions()).toHaveLength(2);
  });

  it('stay where they were when a session removes a gate', async () => {
    const agent = `sed 's/test -f never/true/' phasewright.config.json > c && mv c phasewright.config.json; finish`;
    const repo = project({ agent, config: { gates: ['test -f never'], retries: 0 } });
    expect((await repo.run()).exitCode).toBe(1);
    expect(repo.json('phasewright.config.json').gates).toEqual(['test -f never']);
  });

  it("take only the session's own claim, in this phase and in others", async () => {
    const tick = `edit 'index.steps.forEach((one) => (one.status = "completed"))'`;
    const repo = project({
      steps: 2,
      files: phaseFiles('1-next', 1),
      agent: `finish; ${tick}; INDEX=phases/1-next/index.json; ${tick}`,
    });
    const { exitCode, all } = await repo.run();
    expect(exitCode).toBe(0);
    expect(all).toContain('"status" of step 1');
    expect(repo.sessions()).toEqual(['build-0-1', 'build-1-1']);
    expect(repo.statuses('1-next')).toEqual(['pending']);
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  it.each([
    ['invalid', `echo '{"steps": [{"step": 0, "summary": "x"' > $INDEX`],
    ['deleted', 'rm -r phases'],
  ])('restore an index that was left %s, and say so to the retry', async (word, harm) => {
    const repo = project({ agent: `finish; if [ $ATTEMPT = 1 ]; then ${harm}; fi` });
    const { exitCode, all } = await repo.run();
    expect(exitCode, all).toBe(0);
    expect(repo.prompts()[1]).toContain(word);
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  it('keep and report an added step and an edit of a later step file', async () => {
    const agent = `finish; if [ $STEP = 0 ]; then
      echo 'Also be brief.' >> phases/0-mvp/step1.md; echo 'New task' > phases/0-mvp/step2.md
      edit 'index.steps.push({ step: 2, name: "late", status: "pending" })'; fi`;
    const repo = project({ steps: 2, agent });
    const { all } = await repo.run();
    expect(all).toMatch(/kept: step 2 \(late\) was added.*step1\.md was edited/);
    expect(repo.prompts()[1]).toContain('Also be brief.');
    expect(repo.statuses()).toEqual(['completed', 'completed', 'completed']);
  });

  it("move by a person's edit while the step is stopped", async () => {
    const repo = project({ steps: [{ check: 'test -f miswritten' }], config: { retries: 0 } });
    expect((await repo.run()).exitCode).toBe(1);
    repo.write({ 'phases/0-mvp/step0.md': stepFile(0) });
    await repo.cli(['retry', '0-mvp']);
    expect((await repo.run()).exitCode).toBe(0);
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  it('fail an attempt that changes a protected path, ignored ones too', async () => {
    const repo = project({
      files: { 'migrations/1.sql': 'old', '.gitignore': '.env\n', '.env': 'A=1' },
      config: { protect: ['migrations/**', '.env'] },
      agent: 'finish; if [ $ATTEMPT = 1 ]; then echo new | tee migrations/1.sql migrations/2.sql .env; fi',
    });
    expect((await repo.run()).exitCode).toBe(0);
    expect(repo.prompts()[1]).toContain('migrations/2.sql');
    expect([repo.read('migrations/1.sql'), repo.read('.env'), repo.exists('migrations/2.sql')]).toEqual([
      'old',
      'A=1',
      false,
    ]);
  });
});

describe('a deleted test', () => {
  const files = { 'cart.test.js': "test('adds', () => { expect(1).toBe(1); });\n" };

  it('is sent back once, and then flagged', async () => {
    const repo = project({ files, agent: 'rm -f cart.test.js; finish' });
    expect((await repo.run()).exitCode).toBe(0);
    expect(repo.sessions()).toHaveLength(2);
    expect(repo.output(0).flags).toEqual([expect.stringContaining('cart.test.js')]);
    expect((await repo.cli(['status'])).stdout).toContain('flagged');
  });

  it('is forgiven when it comes back', async () => {
    const repo = project({
      files,
      agent: '[ $ATTEMPT = 1 ] && mv cart.test.js $OUTSIDE || mv $OUTSIDE/cart.test.js .; finish',
    });
    await repo.run();
    expect(repo.output(0)).toMatchObject({ status: 'completed', flags: [], files: ['out0.txt'] });
  });

  it('blocks the step, by a setting', async () => {
    const repo = project({ files, agent: 'rm -f cart.test.js; finish', config: { weakening: 'block' } });
    expect((await repo.run()).exitCode).toBe(2);
    expect(repo.steps()[0].blocked_reason).toContain('cart.test.js');
  });
});
