import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { AGENT_NAMES } from '../../src/config/schema.ts';
import { stubSession } from './stub.ts';

const full = { settings: { permissions: 'full' } };
const SHOW_PERMISSIONS = 'echo "$OPENCODE_PERMISSION"';

test.each(AGENT_NAMES)("%s gets the prompt on standard input, and the step's model", async (name) => {
  const prompt = `Write to a@b.example. ${'한글 '.repeat(50_000)}`;
  const result = await stubSession(name, '', { prompt, model: 'large', settings: { model: 'small' } });
  expect(result.input).toBe(prompt);
  expect(result.line).toContain('--model large');
  expect((await stubSession(name, '', { settings: { model: 'small' } })).line).toContain('--model small');
  expect((await stubSession(name, '')).args).not.toContain('--model');
});

test.each([
  ['codex', '--sandbox read-only'],
  ['claude', '--permission-mode dontAsk --tools Read,Grep,Glob'],
  ['gemini', '--approval-mode default'],
  ['opencode', '"edit":"deny","bash":"deny"'],
])('a review by %s is read-only, even with full permissions', async (name, restriction) => {
  const result = await stubSession(name, SHOW_PERMISSIONS, { role: 'review', ...full });
  expect(result.line + result.stdout).toContain(restriction);
});

test("codex's sandbox has the network and the package caches, unless permissions are full", async () => {
  const { line } = await stubSession('codex', '');
  expect(line).toContain('--sandbox workspace-write -c sandbox_workspace_write.network_access=true');
  expect(line).toContain(`--add-dir ${path.join(os.homedir(), '.npm')} `);
  expect(line).not.toContain('.cargo');
  expect((await stubSession('codex', '', full)).line).toContain('--sandbox danger-full-access');
});

test("opencode keeps the user's own permission rules, before ours", async () => {
  vi.stubEnv('OPENCODE_PERMISSION', '{"external_directory":"allow","webfetch":"deny"}');
  const { finalText } = await stubSession('opencode', SHOW_PERMISSIONS);
  expect(finalText).toBe('{"webfetch":"deny","external_directory":"deny"}');
});

test('claude with full permissions bypasses them, but as root gets an allow-list', async () => {
  const getuid = vi.spyOn(process, 'getuid').mockReturnValue(1000);
  onTestFinished(() => getuid.mockRestore());
  expect((await stubSession('claude', '', full)).args).toContain('bypassPermissions');
  expect((await stubSession('claude', '')).line).toMatch(/acceptEdits --allowedTools Bash$/);
  getuid.mockReturnValue(0);
  expect((await stubSession('claude', '', full)).line).toMatch(/acceptEdits --allowedTools Bash,.*Write/);
});

test.each([
  [0.1 + 0.2, '0.3'],
  [1e-9, '0.0001'],
])('claude gets a budget of %d dollars as %s', async (maxUsd, cap) => {
  expect((await stubSession('claude', '', { maxUsd })).line).toMatch(new RegExp(`--max-budget-usd ${cap}$`));
});

test('codex gets a schema in a file that then goes away, and none that OpenAI would refuse', async () => {
  const properties = { ok: { type: 'boolean' } };
  const strict = { type: 'object', properties, required: ['ok'], additionalProperties: false };
  const result = await stubSession('codex', 'cat "${@: -2:1}"', { outputSchema: strict });
  expect(JSON.parse(result.stdout)).toEqual(strict);
  expect(fs.existsSync(result.args.at(-2))).toBe(false);

  const loose = { ...strict, properties: { ok: { type: 'array', items: { ...strict, required: [] } } } };
  expect((await stubSession('codex', '', { outputSchema: loose })).args).not.toContain('--output-schema');
});

test.each(['/review the code', 'Read @.env first'])(
  'claude is told to take "%s" as it is',
  async (prompt) => {
    const { line, input } = await stubSession('claude', '', { prompt });
    expect(line).toContain('--input-format stream-json');
    expect(JSON.parse(input)).toMatchObject({ client_composed: true, message: { content: prompt } });
  },
);

test('gemini gets a backslash only before a mention that would find a file', async () => {
  const files = { 'src/Notes.md': '', '.env': '', '.gitignore': '.env' };
  const prompt = '/add @types/node and @Override; see @notes, @.env and @src/Notes.md:12.';
  expect((await stubSession('gemini', '', { prompt, files })).input).toBe(
    '\n/add @types/node and @Override; see \\@notes, \\@.env and \\@src/Notes.md:12.',
  );
});
