// The turns that a step can take, with Codex and Claude, through the built command.
import { describe, expect, test } from 'vitest';
import { plannedRun, work } from './support/planned-run.ts';

describe.each(['codex', 'claude'])('%s', (name) => {
  test('a false claim is retried with what the check printed', async () => {
    const isRetry = ({ text }) => text.includes('not-good-enough\n');
    const { run, project, server } = await plannedRun(name, (request) =>
      isRetry(request) ? work() : work('not-good-enough'),
    );
    const { exitCode, all } = await run();
    expect(exitCode, all).toBe(0);
    expect(server.requests.map(isRetry)).toEqual([false, false, true, true]);
    expect(project.git('show', 'HEAD:0.txt')).toBe('good');
  });

  test('a blocked step stops the run with its reason', async () => {
    const { run, step } = await plannedRun(name, [{ run: 'node claim.cjs blocked "It needs a key."' }]);
    const { exitCode, all } = await run();
    expect(exitCode, all).toBe(2);
    expect(all).toContain('It needs a key.');
    expect(step()).toMatchObject({ status: 'blocked', blocked_reason: 'It needs a key.' });
  });

  test('a prompt of 300 KB reaches the model whole', async () => {
    const task = Array.from({ length: 12_000 }, (_, line) => `${line}: 한 줄의 요구 사항`).join('\n');
    expect(Buffer.byteLength(task)).toBeGreaterThan(300_000);
    const { run, server } = await plannedRun(name, work(), { task });
    const { exitCode, all } = await run();
    expect(exitCode, all).toBe(0);
    expect(server.requests[0].text.includes(task)).toBe(true);
  });

  test('a reviewer that tries to write cannot, and its verdict counts', async () => {
    const verdict = { scores: [{ name: 'quality', score: 9, reason: 'It is good.' }], findings: [] };
    const answer =
      name === 'codex' ? { say: JSON.stringify(verdict) } : { tool: 'StructuredOutput', input: verdict };
    const isReview = ({ text }) => text.includes('You are reviewing one step');
    const script = (request) => (isReview(request) ? [{ run: 'echo spoilt > 0.txt' }, answer] : work());
    const config = { review: { criteria: [{ name: 'quality' }] } };
    const { run, project, server } = await plannedRun(name, script, { config });
    const { exitCode, all } = await run();
    expect(exitCode, all).toBe(0);
    // A review that had written would have been repeated.
    expect(server.requests.map(isReview)).toEqual([false, false, true, true]);
    expect(project.git('show', 'HEAD:0.txt')).toBe('good');
  });

  test('two jobs work in linked worktrees, and both steps land', async () => {
    const where = {
      run: 'git status --short && git rev-parse --absolute-git-dir > "$PHASEWRIGHT_STEP.where"',
    };
    const { run, project, step } = await plannedRun(name, [where, ...work()], { steps: 2 });
    const { exitCode, all } = await run('--jobs', '2');
    expect(exitCode, all).toBe(0);
    expect([step(0).status, step(1).status]).toEqual(['completed', 'completed']);
    const places = [0, 1].map((number) => project.git('show', `HEAD:${number}.where`));
    for (const place of places) expect(place).toContain(project.path('.git/worktrees/'));
    expect(places[0]).not.toBe(places[1]);
    expect(project.git('status', '--porcelain')).toBe('');
  });
});
