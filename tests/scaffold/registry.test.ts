import { expect, test } from 'vitest';
import { knownPlatform } from '../../src/scaffold/platform.ts';
import { listTemplates, resolveTemplate } from '../../src/scaffold/registry.ts';
import { repository, scratchFolder } from '../support/repository.ts';
import { registryFile } from './fixtures.ts';

const resolve = (name, files = {}) => resolveTemplate(scratchFolder(files).root, name);

test('each bundled platform has one default, which is never one of the two that cannot be used', () => {
  const templates = listTemplates(scratchFolder().root);
  const platforms = [...new Set(templates.map(({ platform }) => platform))];
  expect(platforms).toHaveLength(11);
  expect(templates.filter((entry) => entry.default).map(({ platform }) => platform)).toEqual(platforms);
  expect(templates.filter((entry) => !entry.default).map(({ id }) => id)).toEqual([
    'citty-playground',
    'uvinit',
  ]);
});

test('a name is an id, a platform or a source', () => {
  expect(resolve('astroship')).toMatchObject({ giget: 'gh:surjithctly/astroship' });
  expect(resolve('spa-static')).toMatchObject({ id: 'vite-shadcn', platform: 'spa-static' });
  for (const source of [
    'gh:a/b/c#v1',
    'a/b',
    'git:../x',
    'gitlab+git:a/b',
    './here',
    'https://x.invalid/t.tgz',
  ]) {
    expect(resolve(source)).toEqual({ id: source, giget: source, base: expect.any(String) });
  }
});

test("a source's id, which is committed, holds no credentials", () => {
  expect(resolve('git:https://me:s3cret@x.invalid/a/b#v1').id).toBe('git:https://x.invalid/a/b#v1');
  expect(resolve('https://x.invalid/t.tgz?token=s3cret').id).toBe('https://x.invalid/t.tgz');
});

test('an unknown name suggests the nearest', () => {
  expect(() => resolve('vite-shadcm')).toThrow('Did you mean "vite-shadcn"?');
  expect(() => resolve('hg:a/b')).toThrow('gh:owner/repo');
});

test('a project adds and overrides entries, and may move a default', () => {
  const files = registryFile(
    { id: 'astroship', platform: 'marketing-landing', giget: 'gh:us/fork' },
    { id: 'ours', platform: 'node-api', default: true },
    { id: 'extra', platform: 'spa-static' },
    { id: 'game', platform: 'console' },
  );
  expect(resolve('marketing-landing', files).giget).toBe('gh:us/fork');
  expect(resolve('node-api', files).id).toBe('ours');
  expect(resolve('hono-openapi', files).default).toBe(false);
  expect(resolve('spa-static', files).id).toBe('vite-shadcn');
  expect(resolve('console', files).id).toBe('game');
});

const entry = { id: 'a', platform: 'p', default: true };
test.each([
  [registryFile(entry, { ...entry, id: 'b' }), ':4: "templates[1].default" is a second default for p'],
  [registryFile(entry, { ...entry, platform: 'q' }), ':4: "templates[1].id" repeats "a"'],
  [
    registryFile({ ...entry, note: 'x' }),
    ':3: "templates[0].note" is not a known key. Did you mean "notes"?',
  ],
  [registryFile({ ...entry, giget: 'word' }), ':3: "templates[0].giget" must be a source'],
  [{ 'templates/registry.yaml': 'schema_version: 2\ntemplates: []' }, ':1: "schema_version" must be 1.'],
  [{ 'templates/registry.yaml': 'schema_version: 1\ntemplates:\n\t- a' }, ':3: not valid YAML'],
  [{ 'templates/registry.yaml': '' }, ':1: "schema_version" is missing'],
])('a fault in the registry names its line (%#)', (files, message) => {
  expect(() => resolve('node-cli', files)).toThrow(`templates/registry.yaml${message}`);
});

test('the platform comes from the scaffold commit of that very folder', async () => {
  const project = repository({ 'README.md': 'x' });
  project.write({ 'web/index.html': 'x' });
  project.commit('scaffold: vite-shadcn');
  expect(await knownPlatform(project.root)).toBeUndefined();
  expect(await knownPlatform(project.root, project.path('web'))).toBe('spa-static');

  project.write({ 'package.json': {} });
  project.commit('scaffold: node-cli-starter');
  expect(await knownPlatform(project.root)).toBe('node-cli');
  project.write({ 'pyproject.toml': '' });
  project.commit('scaffold: python-cli-starter');
  expect(await knownPlatform(project.root)).toBeUndefined();
});
