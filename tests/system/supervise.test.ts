import { expect, test } from 'vitest';
import { PhasewrightError } from '../../src/system/errors.ts';
import { findProcess } from '../../src/system/process-table.ts';
import { supervise } from '../../src/system/supervise.ts';
import { scratchFolder } from '../support/repository.ts';

const cwd = scratchFolder().root;
/** Starts `sleep` in a session of its own, as `setsid` would, and prints its pid. */
const detach = (env = 'process.env') =>
  `node -e 'const child = child_process.spawn("/bin/sleep", ["600"], { detached: true, stdio: "ignore", env: ${env} });` +
  `console.log(String(child.pid)); child.unref(); if (process.argv[1]) setInterval(() => {}, 1000)'`;

async function run(script, { stopAtFirstLine, ...options } = {}) {
  const lines = { stdout: [], stderr: [] };
  const controller = new AbortController();
  const onLine = (line, stream) => {
    lines[stream].push(line);
    if (stopAtFirstLine) controller.abort();
  };
  const exit = await supervise('bash', ['-c', script], {
    cwd,
    onLine,
    signal: controller.signal,
    ...options,
  });
  return { ...exit, ...lines };
}

function expectEnded([pid]) {
  expect(pid).toMatch(/^\d+$/);
  expect(findProcess(Number(pid))).toBeUndefined();
}

test('passes on input, environment, lines and the exit code', async () => {
  const script = 'cat; echo "$ADDED ${LANG-gone}" >&2; printf last; exit 7';
  const result = await run(script, { input: 'a\r\nb\n\nc\n', env: { ADDED: 'added', LANG: undefined } });
  expect(result).toMatchObject({ exitCode: 7, stopped: undefined });
  expect(result).toMatchObject({ stdout: ['a', 'b', '', 'c', 'last'], stderr: ['added gone'] });
});

test('a program that is missing is an error with a remedy', async () => {
  await expect(supervise('no-such-program', [], { cwd })).rejects.toThrow(PhasewrightError);
});

test.each([
  ['holds the pipe open', 'sleep 600 & echo $!'],
  ['was started with nohup', 'nohup sleep 600 >/dev/null 2>&1 & echo $!'],
  ['has dropped the mark', 'env -i /bin/sleep 600 & echo $!'],
  ['has a session of its own', detach()],
])('a child that %s ends with the program', async (_, script) => {
  const result = await run(script);
  expect(result).toMatchObject({ exitCode: 0, stopped: undefined });
  expectEnded(result.stdout);
});

test('a stop finds, by its parent, a child with neither the mark nor the group', async () => {
  const result = await run(`${detach('{}')} stay`, { stopAtFirstLine: true });
  expect(result.stopped).toBe('aborted');
  expectEnded(result.stdout);
});

test('a program is asked to stop first, and killed if it ignores that', async () => {
  const wait = 'echo $$; while :; do sleep 0.1; done';
  const polite = await run(`trap 'echo bye; exit 0' TERM; ${wait}`, { stopAtFirstLine: true });
  expect(polite.stdout.at(-1)).toBe('bye');
  const deaf = await run(`trap '' TERM; ${wait}`, { stopAtFirstLine: true });
  expect(deaf).toMatchObject({ exitCode: null, killedBy: 'SIGKILL', stopped: 'aborted' });
  expectEnded(deaf.stdout);
});

test('silence meets the idle limit, and any output puts it off', async () => {
  expect((await run('sleep 600', { idleMs: 100 })).stopped).toBe('idle');
  const dots = 'while :; do printf . >&2; sleep 0.05; done';
  expect((await run(dots, { idleMs: 2000, timeoutMs: 2500 })).stopped).toBe('timeout');
});

test('a timeout too long for a timer does not fire at once', async () => {
  expect(await run('sleep 0.1', { timeoutMs: 2 ** 40 })).toMatchObject({ exitCode: 0, stopped: undefined });
});

test('a listener that throws ends the program, and its error comes back', async () => {
  const seen = [];
  const onLine = (line) => {
    seen.push(line);
    throw new Error('the disk is full');
  };
  await expect(run('echo $$; sleep 600', { onLine })).rejects.toThrow('the disk is full');
  expectEnded(seen);
});
