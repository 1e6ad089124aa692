import { expect, test } from 'vitest';
import { chooseAgent, installedAgents } from '../../src/agents/choose.ts';
import { PhasewrightError } from '../../src/system/errors.ts';
import { installStubs } from './stub.ts';

test('with none named, Codex comes before Claude, and Claude before the rest', () => {
  installStubs({ opencode: '', gemini: '', claude: '' });
  expect(chooseAgent({}).name).toBe('claude');
  const bin = installStubs({ codex: '' });
  expect(chooseAgent({}).name).toBe('codex');
  expect(installedAgents().map(({ name }) => name)).toEqual(['codex', 'claude', 'gemini', 'opencode']);
  expect(installedAgents()[0].path).toBe(bin.path('codex'));
});

test('a name or a command beats that order', () => {
  installStubs({ codex: '', gemini: '' });
  expect(chooseAgent({ name: 'gemini' }).name).toBe('gemini');
  expect(chooseAgent({ command: 'my-agent' }).name).toBe('command');
});

test('with none installed, the error says how to get one', () => {
  expect(installedAgents()).toEqual([]);
  expect(() => chooseAgent({})).toThrow(PhasewrightError);
  expect(() => chooseAgent({})).toThrow(/npm install -g @openai\/codex\n.*--agent-cmd/);
});

test('a named agent that is missing is never swapped for another', () => {
  installStubs({ codex: '' });
  expect(() => chooseAgent({ name: 'claude' })).toThrow(/@anthropic-ai\/claude-code\n.*--agent codex/);
});
