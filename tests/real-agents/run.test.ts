// Each CLI, through the built command.
import { describe, expect, test } from 'vitest';
import { AGENT_NAMES } from '../../src/config/schema.ts';
import { searchEnvironments } from '../../src/system/process-table.ts';
import { until } from '../support/repository.ts';
import { plannedRun, work } from './support/planned-run.ts';

describe.each(AGENT_NAMES)('%s', (name) => {
  test('completes a step, and its tokens are recorded', async () => {
    const { run, project, step } = await plannedRun(name, work());
    const { exitCode, all } = await run();
    expect(exitCode, all).toBe(0);
    expect(step()).toMatchObject({ status: 'completed', summary: 'Wrote the file.' });
    expect(project.subjects()).toEqual([
      'start',
      'feat(demo): step 0 — write-0',
      'chore(demo): step 0 output',
      'chore(demo): mark phase completed',
    ]);
    expect(project.filesOf('HEAD~2')).toEqual(['0.txt']);
    expect(project.git('status', '--porcelain')).toBe('');
    const { usage } = project.json('phases/demo/step0-output.json');
    expect(usage).toMatchObject({ inputTokens: 2000, cachedTokens: 800, outputTokens: 100 });
  });

  test('at a usage limit, pauses with the reset time', async () => {
    const resetsAt = (Math.floor(Date.now() / 60_000) + 20 * 60) * 60_000;
    const { run, step } = await plannedRun(name, [{ fail: 'limit', resetsAt }]);
    const { exitCode, stdout, all } = await run('--no-wait', '--json');
    expect(exitCode, all).toBe(4);
    expect(step().status).toBe('pending');
    const events = stdout.split('\n').map((line) => JSON.parse(line));
    const limit = events.find(({ type }) => type === 'limit');
    expect(limit.agent).toBe(name);
    // OpenCode does not tell. Gemini tells how long to wait, from which the time is only roughly known.
    if (name !== 'opencode') expect(Math.abs(Date.parse(limit.until) - resetsAt)).toBeLessThan(60_000);
  });

  test('with a bad login, stops with the remedy', async () => {
    const { run, step } = await plannedRun(name, [{ fail: 'login' }]);
    const { exitCode, all } = await run();
    expect(exitCode, all).toBe(3);
    expect(all).toMatch(new RegExp(`Log in .*${name}`));
    expect(step().status).toBe('pending');
  });

  test('stopped in a tool call, leaves its work and no process', async () => {
    const tool = { run: 'nohup sleep 600 >/dev/null 2>&1 & touch started.txt; sleep 601' };
    const { run, project, step, home } = await plannedRun(name, [tool]);
    const processes = () => searchEnvironments(`HOME=${home}`);
    const sleepers = () => {
      const { found, processes: all } = processes();
      return all.filter(({ pid, name }) => found.has(pid) && name === 'sleep');
    };
    const running = run();
    await until(() => project.exists('started.txt') && sleepers().length === 2);
    running.kill('SIGINT');

    const { exitCode, all } = await running;
    expect(exitCode, all).toBe(130);
    expect(processes().found).toEqual(new Set());
    expect(step().status).toBe('pending');
    expect(project.git('status', '--porcelain', '--', ':!phases')).toBe('?? started.txt');
  });
});
