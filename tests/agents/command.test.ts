import { expect, test } from 'vitest';
import { chooseAgent } from '../../src/agents/choose.ts';
import { findProcess } from '../../src/system/process-table.ts';
import { scratchFolder, until } from '../support/repository.ts';
import { session } from '../support/session.ts';

const project = scratchFolder({ 'not-executable': 'text' });
const run = (command, request, model) => session(chooseAgent({ command, model }), project.root, request);

test('gets the prompt as it is, and its output is its final text', async () => {
  const prompt = '/plan `touch x` $(touch y) @file 한글\n{"type":"result"}';
  const result = await run('cat; echo warning >&2', { prompt });
  expect(result).toMatchObject({ finalText: prompt, stderr: 'warning\n', exitCode: 0, fault: undefined });
  expect(result.shown('text').join('\n')).toBe(prompt);
  expect(result.shown('stderr')).toEqual(['warning']);
});

test("gets the session's environment, and the step's model before its own", async () => {
  const show = 'echo "$PHASEWRIGHT_STEP ${PHASEWRIGHT_MODEL-none} $PWD"';
  const env = { PHASEWRIGHT_STEP: '3' };
  expect((await run(show, { env })).finalText).toBe(`3 none ${project.root}`);
  expect((await run(show, { env }, 'small')).finalText).toMatch(/^3 small /);
  expect((await run(show, { env, model: 'large' }, 'small')).finalText).toMatch(/^3 large /);
});

test("does not read the user's .bashrc", async () => {
  const env = { HOME: scratchFolder({ '.bashrc': 'echo Welcome' }).root };
  expect((await run('echo done', { env })).finalText).toBe('done');
});

test('need not read its prompt', async () => {
  const result = await run('echo done', { prompt: 'x'.repeat(5_000_000) });
  expect(result).toMatchObject({ finalText: 'done', fault: undefined });
});

test.each([
  ['echo busy >&2; exit 75', 'unavailable', /code 75: busy/],
  ['no-such-agent', 'login', /no-such-agent: command not found\n.*on PATH/],
  ['./not-executable', 'login', /Permission denied\n.*executable/],
  ['echo noise; echo "out of memory" >&2; exit 1', 'error', /code 1: out of memory$/],
  ['echo "only on stdout"; exit 2', 'error', /only on stdout/],
  ['echo "You\'ve hit your usage limit. 401 Unauthorized" >&2; exit 1', 'error', /usage limit/],
  ['kill -9 $$', 'error', /killed by SIGKILL/],
])('%s is a fault of kind %s', async (command, kind, message) => {
  expect((await run(command)).fault).toEqual({ kind, message: expect.stringMatching(message) });
});

test('a timeout says which limit it was', async () => {
  const late = await run('while :; do echo busy; sleep 0.05; done', { timeoutMs: 300, idleMs: 60_000 });
  expect(late.fault).toEqual({ kind: 'timeout', message: 'the agent command timed out after 0.3s.' });
  const silent = await run('sleep 600', { idleMs: 200 });
  expect(silent.fault).toEqual({ kind: 'timeout', message: expect.stringMatching(/idle.*0\.2s/) });
});

test('an aborted session resolves without a fault, and leaves no process', async () => {
  const controller = new AbortController();
  const running = run('sleep 600 & echo $! > pid; wait', { signal: controller.signal });
  const pid = await until(() => project.exists('pid') && Number(project.read('pid')));
  controller.abort();
  expect((await running).fault).toBeUndefined();
  expect(findProcess(pid)).toBeUndefined();
});

test('a session that was aborted beforehand starts nothing', async () => {
  expect((await run('touch started', { signal: AbortSignal.abort() })).fault).toBeUndefined();
  expect(project.exists('started')).toBe(false);
});

test.each([
  ['short lines', 'yes 한 | head -c 100000000'],
  ['one line', 'head -c 100000000 /dev/zero | tr "\\0" x'],
])('a flood of %s is passed on and kept only in part', async (_, flood) => {
  const result = await run(`${flood}; printf '\\nthe end'`);
  expect(result.stdout).toMatch(/the end\n$/);
  expect(result.stdout).not.toContain('\uFFFD');
  expect(Buffer.byteLength(result.stdout)).toBeLessThanOrEqual(16 * 1024);
  expect(Buffer.byteLength(result.finalText)).toBeLessThanOrEqual(64 * 1024);
  expect(result.activities.length).toBeLessThan(100_000);
  expect(result.shown('text').join('').length).toBeLessThan(25_000_000);
});
