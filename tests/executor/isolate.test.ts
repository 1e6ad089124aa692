import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { codeCommits, outside, parallel } from '../support/parallel.ts';
import { until } from '../support/repository.ts';

describe('--isolate', () => {
  /** Runs the phase, and lets `meanwhile` act while the session is open. */
  async function runWhile(repo, meanwhile) {
    const running = repo.run('--isolate');
    await until(() => fs.existsSync(repo.outside('at-edit-0')));
    meanwhile();
    fs.writeFileSync(repo.outside('at-edit-person'), '');
    return running;
  }

  test("keeps a person's edits and commits apart, and proves the step on top of the commits", async () => {
    const repo = parallel({
      steps: [{ check: 'git log -1 --format=%s >> "$(cat where)"' }],
      files: { 'mine.txt': 'old\n' },
      agent: 'echo "$OUTSIDE/proved-on" > where; meet edit 2; finish',
    });
    const { exitCode, all } = await runWhile(repo, () => {
      repo.write({ 'theirs.txt': 'x\n', 'mine.txt': 'draft\n' });
      repo.git('add', 'theirs.txt');
      repo.git('commit', '-qm', 'by hand');
    });

    expect(exitCode, all).toBe(0);
    expect(repo.prompts()[0]).toContain('Change nothing in the main checkout');
    expect(outside(repo, 'proved-on').split('\n').at(-1)).toBe('by hand');
    expect(repo.filesOf(codeCommits(repo)[0])).toEqual(['out0.txt', 'where']);
    expect(repo.git('status', '--porcelain')).toBe(' M mine.txt');
  });

  test('stops rather than overwrite an uncommitted edit, and then lands with no new session', async () => {
    const repo = parallel({
      files: { 'both.txt': 'old\n' },
      agent: 'echo agent > both.txt; meet edit 2; finish',
    });
    const { exitCode, all } = await runWhile(repo, () => repo.write({ 'both.txt': 'person\n' }));

    expect(exitCode).toBe(2);
    expect(all).toContain('overwrite uncommitted changes to both.txt');
    expect(repo.read('both.txt')).toBe('person\n');
    expect(repo.exists('out0.txt')).toBe(false);

    repo.write({ 'both.txt': 'old\n' });
    await repo.cli(['retry', '0-mvp']);
    expect((await repo.run()).exitCode).toBe(0);
    expect(repo.git('show', 'HEAD:both.txt')).toBe('agent');
    expect(repo.sessions()).toHaveLength(1);
  });

  test("leaves a person's file in an ignored folder alone", async () => {
    const repo = parallel({
      files: { '.gitignore': 'local/\n' },
      agent: ': > .gitignore; mkdir local; echo agent > local/notes; meet edit 2; finish',
    });
    const { exitCode } = await runWhile(repo, () => repo.write({ 'local/notes': 'person\n' }));
    expect(exitCode).toBe(2);
    expect(repo.read('local/notes')).toBe('person\n');
  });

  test('lands deletions, renames, modes, links, and a folder in the place of a file', async () => {
    const repo = parallel({
      files: { gone: 'x', 'a/old': 'x', tool: 'x', spot: 'x', 'dir/only': 'x' },
      agent: `rm gone spot; mv a/old './-rf [id]'; chmod +x tool; ln -s tool link
        mkdir spot; echo y > spot/in; rm -r dir; echo y > dir; finish`,
    });
    const { exitCode, all } = await repo.run('--isolate');

    expect(exitCode, all).toBe(0);
    expect(repo.git('ls-files', '--format=%(objectmode) %(path)', ':!phase*').split('\n')).toEqual([
      '100644 -rf [id]',
      '100644 dir',
      '120000 link',
      '100644 out0.txt',
      '100644 spot/in',
      '100755 tool',
    ]);
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  test('leaves the checkout clean when a hook refuses the commit', async () => {
    const repo = parallel({
      agent: `git -C "$(cat "$OUTSIDE/root")" status --porcelain -- ':!phases' > "$OUTSIDE/seen"
        [ $ATTEMPT = 1 ] && touch bad || rm bad; finish`,
    });
    fs.writeFileSync(repo.outside('root'), repo.root);
    repo.write({ '.git/hooks/pre-commit': '#!/bin/sh\n[ ! -e bad ] || { echo "no bad files"; exit 1; }\n' });
    expect((await repo.run('--isolate')).exitCode).toBe(0);
    expect(outside(repo, 'asked-0-2')).toContain('no bad files');
    expect(outside(repo, 'seen')).toBe('');
  });

  test('copies ignored files, and sets up once and again for a changed lockfile', async () => {
    const repo = parallel({
      steps: [0, 1, 2].map(() => ({ check: 'grep -q KEY .env && test -f deps/lock' })),
      files: { '.gitignore': '.env\ndeps\n', '.env': 'KEY=1\n', 'yarn.lock': 'one\n' },
      config: ({ outside: folder }) => ({
        worktree: {
          copy: ['.env'],
          setup: `mkdir -p deps; cat yarn.lock | tee deps/lock >> ${folder}/setups`,
        },
      }),
      agent: '[ $STEP = 1 ] && echo two > yarn.lock; finish',
    });
    const { exitCode, all } = await repo.run('--isolate');

    expect(exitCode, all).toBe(0);
    expect(outside(repo, 'setups')).toBe('one\ntwo');
    expect(repo.exists('deps')).toBe(false);
  });

  test('stops before any session where the setup fails', async () => {
    const repo = parallel({ config: { worktree: { setup: 'echo no registry; exit 1' } } });
    const { exitCode, stderr } = await repo.run('--isolate');
    expect(exitCode).toBe(3);
    expect(stderr).toMatch(/"worktree.setup"[^]*no registry/);
    expect(repo.sessions()).toEqual([]);
    expect(repo.git('worktree', 'list').split('\n')).toHaveLength(1);
  });

  test('says once that installed packages are missing from a worktree', async () => {
    const repo = parallel({ steps: 2, files: { '.gitignore': 'node_modules\n', 'node_modules/a/b.js': '' } });
    const { all } = await repo.run('--isolate');
    expect(all.match(/node_modules.*"worktree\.setup"/g)).toHaveLength(1);
  });

  test('retry --fresh saves the work of a stopped step, and starts it from the tip', async () => {
    const repo = parallel({ agent: 'touch half; claim blocked blocked_reason stuck' });
    await repo.run('--isolate');
    await repo.cli(['retry', '0-mvp', '--fresh']);
    repo.setAgent('finish');

    expect((await repo.run('--isolate')).exitCode).toBe(0);
    expect(repo.exists('half')).toBe(false);
    expect(repo.savedRefs().map((ref) => repo.filesOf(ref))).toEqual([['half']]);
  });
});
