import { expect, test } from 'vitest';
import { chooseAgent } from '../../src/agents/choose.ts';
import { scratchFolder } from '../support/repository.ts';
import { installStubs } from './stub.ts';

const both = { 'AGENTS.md': 'Rules.', 'CLAUDE.md': 'Other rules.' };

test.each([
  ['codex', 'both files', both, ['AGENTS.md']],
  ['codex', 'a file that just fits', { 'AGENTS.md': 'x'.repeat(32_768) }, ['AGENTS.md']],
  ['codex', 'a file that it cuts', { 'AGENTS.md': '한'.repeat(11_000) }, []],
  ['codex', 'an override', { ...both, 'AGENTS.override.md': 'Mine.' }, []],
  ['codex', 'UTF-16', { 'AGENTS.md': Buffer.from('Rules.', 'utf16le') }, []],
  ['claude', 'both files', both, ['CLAUDE.md']],
  ['claude', 'AGENTS.md alone', { 'AGENTS.md': 'Rules.' }, ['AGENTS.md']],
  ['claude', 'rules of its own elsewhere', { 'AGENTS.md': 'Rules.', '.claude/CLAUDE.md': 'Mine.' }, []],
  ['claude', 'an import', { ...both, 'CLAUDE.md': '# Rules\r\n@AGENTS.md\r\n' }, ['CLAUDE.md', 'AGENTS.md']],
  ['claude', 'an import in a code block', { ...both, 'CLAUDE.md': '```\n@AGENTS.md\n```' }, ['CLAUDE.md']],
  ['gemini', 'three files', { ...both, 'GEMINI.md': 'Mine.' }, ['GEMINI.md']],
  ['opencode', 'both files', both, ['AGENTS.md']],
  ['opencode', 'CLAUDE.md alone', { 'CLAUDE.md': 'Rules.' }, ['CLAUDE.md']],
  ['opencode', 'no file', {}, []],
])('what %s loads by itself, given %s', (name, _, files, loaded) => {
  installStubs({ [name]: '' });
  expect(chooseAgent({ name }).loadsItself(scratchFolder(files).root)).toEqual(loaded);
});
