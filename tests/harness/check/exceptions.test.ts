import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findingsOf, LAYERS, lines, project } from './findings.ts';

const BASELINE = 'phasewright.baseline.json';
const UPDATE = { updateBaseline: true };
const layered = (files) =>
  project({ 'src/ui/view.ts': '', ...files }, { layers: LAYERS, check: { maxFileLines: 9 } });
const rulesOf = (findings) =>
  findings.map((text) => text.replace(/:\d+/, '').split(' ').slice(0, 3).join(' '));

describe('a suppression', () => {
  test('covers one line, or a whole file, for its rule alone', async () => {
    const repo = layered({
      'src/core/a.ts': lines(
        '// phasewright-ignore forbidden-import: the driver moves out next',
        "import 'pg';",
        "import 'fs'; /* phasewright-ignore forbidden-import -- reads its own licence */",
        "import 'pg/x';",
      ),
      'src/core/b.py': lines(
        '# phasewright-ignore-file forbidden-import: a migration',
        'import pg',
        'import fs',
      ),
      'AGENTS.md': lines('<!-- phasewright-ignore doc-link: built by CI -->', '', '[api](api.md)'),
    });
    expect(await findingsOf(repo)).toEqual(['src/core/a.ts:4 error forbidden-import pg']);
  });

  test('reaches past other comments, and to the end of a wrapped import', async () => {
    const repo = layered({
      'src/core/a.ts': lines(
        '// phasewright-ignore forbidden-import: the driver moves out next',
        '// eslint-disable-next-line',
        'import {',
        "  Pool, // it's one",
        "} from 'pg';",
        "import 'fs';",
      ),
    });
    expect(await findingsOf(repo)).toEqual(['src/core/a.ts:6 error forbidden-import fs']);
  });

  test('does not count without a reason, and is reported when it covers nothing', async () => {
    const repo = layered({
      'src/core/a.ts': lines(
        '/* phasewright-ignore forbidden-import: */',
        "import 'pg';",
        '// phasewright-ignore layer-import: the wrong rule',
        "import 'fs';",
        "const tip = '// phasewright-ignore';",
      ),
      'AGENTS.md': 'Write `<!-- phasewright-ignore -->`.\n',
    });
    expect(await findingsOf(repo)).toEqual([
      'src/core/a.ts:1 error suppression forbidden-import',
      'src/core/a.ts:2 error forbidden-import pg',
      'src/core/a.ts:3 info suppression layer-import',
      'src/core/a.ts:4 error forbidden-import fs',
    ]);
  });
});

describe('the baseline', () => {
  async function admitted() {
    const repo = layered({ 'src/core/a.ts': "import 'pg';\n", 'src/core/long.ts': '//\n'.repeat(12) });
    expect(await findingsOf(repo, UPDATE)).toEqual([]);
    repo.commit('admit');
    return repo;
  }

  test('admits what was there, wherever its line moves, and nothing more', async () => {
    const repo = await admitted();
    repo.write({
      'src/core/a.ts': "\n\nimport 'pg';\nimport 'pg/more';\n",
      'src/core/long.ts': '//\n'.repeat(13),
    });
    const fresh = [
      'src/core/a.ts:4 error forbidden-import pg',
      'src/core/long.ts:10 warning file-size length',
    ];
    expect(await findingsOf(repo)).toEqual(fresh);
    expect(await findingsOf(repo, UPDATE)).toEqual(fresh);
    expect(repo.git('status', '--short', BASELINE)).toBe('');
  });

  test('asks to shrink, and then does not let the violation back', async () => {
    const repo = await admitted();
    repo.write({ 'src/core/a.ts': '', 'src/core/long.ts': '//\n'.repeat(10) });
    expect(rulesOf(await findingsOf(repo))).toEqual(Array(2).fill(`${BASELINE} warning baseline`));
    expect(await findingsOf(repo, UPDATE)).toEqual([]);
    expect(repo.json(BASELINE).admitted).toEqual([
      { rule: 'file-size', file: 'src/core/long.ts', subject: 'length', amount: 10 },
    ]);
    repo.write({ 'src/core/a.ts': "import 'pg';\n" });
    expect(await findingsOf(repo, UPDATE)).toEqual(['src/core/a.ts:1 error forbidden-import pg']);
  });

  test('cannot be grown by hand, in the work tree or in a commit since the base', async () => {
    const repo = await admitted();
    const entry = { rule: 'forbidden-import', file: 'src/core/b.ts', subject: 'pg', amount: 1 };
    repo.write({
      'src/core/b.ts': "import 'pg';\n",
      [BASELINE]: { admitted: [...repo.json(BASELINE).admitted, entry] },
    });
    const refused = [`${BASELINE} error baseline`, 'src/core/b.ts error forbidden-import'];
    expect(rulesOf(await findingsOf(repo))).toEqual(refused);
    repo.commit('sneak it in');
    expect(rulesOf(await findingsOf(repo, { base: 'HEAD~1' }))).toEqual(refused);
    await expect(findingsOf(repo, { base: 'origin/nowhere' })).rejects.toThrow('there is no such commit');
  });

  test('cannot be grown by deleting it and writing it anew', async () => {
    const repo = await admitted();
    const before = repo.read(BASELINE);
    fs.rmSync(repo.path(BASELINE));
    repo.write({ 'src/core/b.ts': "import 'pg';\n" });
    expect(await findingsOf(repo, UPDATE)).toEqual(['src/core/b.ts:1 error forbidden-import pg']);
    expect(repo.read(BASELINE)).toBe(before);
  });
});
