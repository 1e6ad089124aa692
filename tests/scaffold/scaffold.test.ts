import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { execa } from 'execa';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { resolveTemplate } from '../../src/scaffold/registry.ts';
import { scaffoldInto } from '../../src/scaffold/scaffold.ts';
import { TEMPORARY_SUFFIX } from '../../src/system/files.ts';
import { repository, scratchFolder } from '../support/repository.ts';

const scaffold = (target, name, signal) =>
  scaffoldInto(target.root, resolveTemplate(target.root, name), signal);

async function serve(respond) {
  const server = http.createServer(respond).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

async function tarball(files, top = 'top/') {
  const args = ['archive', '--format=tar.gz', `--prefix=${top}`, 'HEAD'];
  return (
    await execa('git', args, { cwd: repository(files).root, encoding: 'buffer', stripFinalNewline: false })
  ).stdout;
}

test.each([
  ['node-cli', ['npm', 'test'], /pass 2/],
  ['python-cli', ['python3', '-m', 'unittest'], /Ran 2 tests/],
])(
  'the %s starter passes its own tests, and they leave the tree clean',
  async (name, [program, ...args], ran) => {
    const project = repository();
    expect((await scaffold(project, name)).written).toContain('.gitignore');
    project.commit('scaffold');
    expect((await execa(program, args, { cwd: project.root, all: true })).all).toMatch(ran);
    expect(project.git('status', '--porcelain')).toBe('');
  },
);

describe('with real giget', () => {
  test('a git repository, at a ref and in a subfolder', async () => {
    const source = repository({ 'app/run.sh': '#!/bin/sh\n', 'app/한글 name.txt': 'v1', 'other.txt': 'x' });
    source.git('tag', 'v1');
    source.write({ 'app/한글 name.txt': 'v2' });
    source.commit('later');

    const [whole, part] = [scratchFolder(), scratchFolder()];
    expect((await scaffold(whole, `git:${source.root}`)).written).toEqual([
      'app/run.sh',
      'app/한글 name.txt',
      'other.txt',
    ]);
    expect(fs.statSync(whole.path('app/run.sh')).mode & 0o100).not.toBe(0);
    await scaffold(part, `git:${source.root}#v1:app`);
    expect(part.read('한글 name.txt')).toBe('v1');
    expect(fs.readdirSync(os.tmpdir()).filter((name) => /giget|template/.test(name))).toEqual([]);
  });

  test('a tarball, which is never taken from a cache', async () => {
    let body = await tarball({ 'a.txt': 'old' });
    const server = await serve((_, response) => response.end(body));
    const [first, second] = [scratchFolder(), scratchFolder()];
    await scaffold(first, `${server.url}/t.tar.gz`);
    body = await tarball({ 'a.txt': 'new' });
    await scaffold(second, `${server.url}/t.tar.gz`);
    expect([first.read('a.txt'), second.read('a.txt')]).toEqual(['old', 'new']);

    server.close();
    await expect(scaffold(first, `${server.url}/t.tar.gz`)).rejects.toThrow('ECONNREFUSED');
  });

  test('a GitHub repository whose default branch is not main', async () => {
    const body = await tarball({ 'templates/vite-app/index.html': 'app', 'README.md': 'monorepo' });
    const server = await serve(({ url }, response) =>
      url === '/repos/shadcn-ui/ui/tarball/HEAD' ? response.end(body) : response.writeHead(404).end(),
    );
    vi.stubEnv('GIGET_GITHUB_URL', server.url);
    expect((await scaffold(scratchFolder(), 'spa-static')).written).toEqual(['index.html']);
    await expect(scaffold(scratchFolder(), 'gh:shadcn-ui/ui/gone')).rejects.toThrow('it holds no files');
  });

  test('a source that cannot be had gives its cause, and writes nothing', async () => {
    const server = await serve(({ url }, response) =>
      response.writeHead(url === '/page' ? 200 : 404).end('<html>'),
    );
    const target = scratchFolder();
    await expect(scaffold(target, `${server.url}/t.tgz?token=s3cret`)).rejects.toThrow(
      /^(?!.*s3cret).*404 Not Found/,
    );
    await expect(scaffold(target, `${server.url}/page`)).rejects.toThrow('Unrecognized archive format');
    await expect(scaffold(target, 'git:./gone')).rejects.toThrow(/repository '.*gone' does not exist/);
    await expect(scaffold(target, './gone')).rejects.toThrow('is not a folder with files');
    expect(fs.readdirSync(target.root)).toEqual([]);
  });

  test('a git repository by a bare path, and what it lacks', async () => {
    // Should the path be taken for a shorthand again, no other host is asked.
    vi.stubEnv('GIGET_GIT_HOST', 'file:///nowhere');
    const source = repository({ 'app/a.txt': 'a' });
    const [target, name] = [scratchFolder(), `git:${path.basename(source.root)}`];
    const from = (rest) =>
      scaffoldInto(target.root, resolveTemplate(target.root, name + rest, path.dirname(source.root)));
    await expect(from('#v9')).rejects.toThrow('branch v9');
    await expect(from('#main:gone')).rejects.toThrow('has no such subfolder');
    expect((await from('#main:app')).written).toEqual(['a.txt']);
  });

  test('a tarball with no top folder is refused, not flattened', async () => {
    const body = await tarball({ 'README.md': 'x', 'src/a.txt': 'a' }, '');
    const server = await serve((_, response) => response.end(body));
    await expect(scaffold(scratchFolder(), `${server.url}/t.tar.gz`)).rejects.toThrow('one top folder');
  });

  test('a download that hangs can be aborted', async () => {
    const controller = new AbortController();
    const server = await serve(() => controller.abort());
    await expect(scaffold(scratchFolder(), `${server.url}/t.tgz`, controller.signal)).rejects.toThrow(
      'aborted',
    );
  });
});

describe('copying', () => {
  test('overwrites nothing, and leaves the plan and .git alone', async () => {
    const source = repository({
      mine: 'theirs',
      same: 'x',
      'file/a': 'x',
      folder: 'x',
      'phases/index.json': {},
      new: 'x',
    });
    const target = scratchFolder({ mine: 'mine!!', same: 'x', file: 'a file', 'folder/a': 'x' });
    expect(await scaffold(target, source.root)).toEqual({
      written: ['new'],
      unchanged: ['same'],
      clashes: ['file/a', 'folder', 'mine'],
      refused: ['phases/index.json'],
    });
    expect(target.read('mine')).toBe('mine!!');
    expect(fs.readdirSync(target.root).sort()).toEqual(['file', 'folder', 'mine', 'new', 'same']);
  });

  test('follows no link out of the template or out of the target', async () => {
    const outside = scratchFolder({ secret: 'x' });
    const [source, target] = [
      scratchFolder({ 'AGENTS.md': 'x', 'src/a': 'x', dangling: 'x' }),
      scratchFolder(),
    ];
    fs.symlinkSync('AGENTS.md', source.path('CLAUDE.md'));
    fs.symlinkSync(outside.path('secret'), source.path('absolute'));
    fs.symlinkSync('..', source.path('up'));
    fs.symlinkSync(outside.root, target.path('src'));
    fs.symlinkSync(outside.path('new'), target.path('dangling'));

    expect(await scaffold(target, source.root)).toMatchObject({
      written: ['AGENTS.md', 'CLAUDE.md'],
      clashes: ['dangling', 'src/a'],
      refused: ['absolute', 'up'],
    });
    expect(fs.readlinkSync(target.path('CLAUDE.md'))).toBe('AGENTS.md');
    expect(fs.readdirSync(outside.root)).toEqual(['secret']);
  });

  test('keeps the name _gitignore where the template has a .gitignore too', async () => {
    const source = scratchFolder({ '.gitignore': 'a', _gitignore: 'b' });
    expect((await scaffold(scratchFolder(), source.root)).written).toEqual(['.gitignore', '_gitignore']);
  });

  test('a second run finishes one that was killed', async () => {
    const source = scratchFolder({ 'src/a': 'a', 'src/b': 'b' });
    const target = scratchFolder({ 'src/a': 'a', [`src/.1${TEMPORARY_SUFFIX}`]: 'half' });
    expect(await scaffold(target, source.root)).toMatchObject({ written: ['src/b'], clashes: [] });
    expect(fs.readdirSync(target.path('src'))).toEqual(['a', 'b']);
  });
});
