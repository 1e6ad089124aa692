import fs from 'node:fs';
import { expect, it } from 'vitest';
import { MAX_FILE_BYTES } from '../../src/system/text.ts';
import { project, stepFile } from '../support/plan.ts';

const crlf = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;

it.each([
  ['UTF-8 with a mark', (text) => Buffer.from(crlf(text))],
  ['UTF-16LE', (text) => Buffer.from(crlf(text), 'utf16le')],
  ['UTF-16BE with no mark', (text) => Buffer.from(crlf(text).slice(1), 'utf16le').swap16()],
])('a step file, docs, settings and the top index read the same as %s, with CRLF', async (_, encode) => {
  const repo = project();
  const texts = {
    'phases/0-mvp/step0.md': stepFile(0).replace('Make', '장바구니: make'),
    'AGENTS.md': '# Rules\n\n규칙 하나\n',
    'phasewright.config.json': repo
      .read('phasewright.config.json')
      .replace('{', '{\n"gates": ["test -f out0.txt",],'),
    'phases/index.json': '{"phases": [\n{"dir": " 0-mvp ", "status": "Pending",},\n]}\n',
  };
  for (const [file, text] of Object.entries(texts)) repo.write({ [file]: encode(text) });
  expect((await repo.cli(['run'])).exitCode).toBe(0);
  expect(repo.prompts()[0]).toMatch(/# Rules\n\n규칙 하나\n[^]*장바구니: make/);
  expect(repo.prompts()[0]).not.toMatch(/[\r\uFEFF\0]/);
  expect(repo.output(0).evidence.map(({ command, status }) => [command, status])).toEqual([
    ['test -f out0.txt', 'passed'],
    ['test -f out0.txt', 'passed'],
  ]);
  expect(
    fs
      .readFileSync(repo.path('phases/index.json'))
      .includes(encode('{"phases": [\n{"dir": " 0-mvp ", "status": "completed"')),
  ).toBe(true);
});

it.each(['phases/0-mvp/step0.md', 'phasewright.config.json'])(
  'refuses %s by name, in a legacy code page or over the limit of size',
  async (file) => {
    const repo = project({ files: { [file]: Buffer.from('\n// \xc7\xd1\xb1\xdb', 'latin1') } });
    expect(await repo.run()).toMatchObject({
      exitCode: 3,
      stderr: expect.stringContaining(`${file}:2: this is not UTF-8`),
    });
    fs.truncateSync(repo.path(file), MAX_FILE_BYTES + 1);
    expect(await repo.run()).toMatchObject({
      exitCode: 3,
      stderr: expect.stringContaining(`${file}: the file is over the limit`),
    });
    expect(repo.sessions()).toEqual([]);
  },
);
