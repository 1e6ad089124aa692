import fs from 'node:fs';
import { expect, test } from 'vitest';
import { dashboard } from '../support/dashboard.ts';
import { project } from '../support/plan.ts';
import { scratchFolder } from '../support/repository.ts';

/** From the source, so that a new route is covered from its first day. */
const ROUTES = fs
  .readFileSync(new URL('../../src/dashboard/routes.ts', import.meta.url), 'utf8')
  .match(/(?<=')[A-Z]+ \/api\/\w+/g);
const STEP = { phase: '0-mvp', step: 0 };
const blocked = () => project({ steps: [{ status: 'blocked', blocked_reason: 'no key' }] });

test('every route under /api/ answers 401 without the token, and does nothing', async () => {
  const repo = blocked();
  const { request, token, url } = await dashboard(repo);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
  expect(ROUTES).toEqual(expect.arrayContaining(['GET /api/status', 'POST /api/retry', 'DELETE /api/stop']));
  const wrong = [{}, { Authorization: `Bearer ${token.slice(1)}` }, { Cookie: `token=${token}` }];
  for (const route of [...ROUTES, 'GET /api/unknown', 'OPTIONS /api/retry', 'GET /api/status?token=']) {
    for (const headers of wrong) {
      const { status, json } = await request(route, {
        headers,
        body: route.startsWith('POST') ? STEP : undefined,
      });
      expect([route, status, Object.keys(json)]).toEqual([route, 401, ['error']]);
    }
  }
  expect(repo.statuses()).toEqual(['blocked']);
  expect((await request(`GET /api/status?token=${token}`, { headers: {} })).status).toBe(200);
  expect((await dashboard(repo)).token).not.toBe(token);
});

test('a foreign Host or Origin is refused, even with the token', async () => {
  const repo = blocked();
  const { request, token, port } = await dashboard(repo);
  const statusWith = async (route, headers, body) =>
    (await request(route, { body, headers: { Authorization: `Bearer ${token}`, ...headers } })).status;
  for (const headers of [
    { Host: `site.invalid:${port}` },
    { Host: `127.0.0.1.site.invalid:${port}` },
    { Host: 'site.invalid', Origin: 'http://site.invalid' },
    { Origin: 'http://site.invalid' },
    { Origin: 'http://127.0.0.1:1' },
    { Origin: 'null' },
  ]) {
    expect(await statusWith('GET /', headers)).toBe(403);
    expect(await statusWith('GET /api/status', headers)).toBe(403);
    expect(await statusWith('POST /api/retry', headers, STEP)).toBe(403);
  }
  expect(repo.statuses()).toEqual(['blocked']);
  const tunnel = { Host: 'localhost:9000', Origin: 'http://localhost:9000' };
  expect(await statusWith('GET /api/status', tunnel)).toBe(200);
});

test('no route reads a path that the caller or the plan picks', async () => {
  const repo = project();
  await repo.run();
  const outside = scratchFolder({
    'index.json': { steps: [{ step: 0, name: 'PRIVATE' }] },
    'x.log': 'PRIVATE',
  });
  repo.write({ '.git/x.log': 'PRIVATE', '.git/x.prompt.md': 'PRIVATE' });
  const { request, get } = await dashboard(repo);
  const [{ name }] = (await get('step', STEP)).sessions;
  const query = (more) => new URLSearchParams({ ...STEP, session: name, ...more });
  expect((await request(`GET /api/transcript?${query()}`)).status).toBe(200);

  const routes = [
    '/package.json',
    '/../../package.json',
    '/%2e%2e/bin/phasewright.js',
    '/phases/index.json',
    ...['step', 'diff', 'prompt', 'transcript'].flatMap((route) =>
      [outside.root, '../phases/0-mvp', '0-mvp/', '\0'].map((phase) => `/api/${route}?${query({ phase })}`),
    ),
    ...['prompt', 'transcript'].flatMap((route) =>
      ['../../../../x', outside.path('x'), `./${name}`].map(
        (session) => `/api/${route}?${query({ session })}`,
      ),
    ),
  ];
  for (const route of routes) expect([route, (await request(`GET ${route}`)).status]).toEqual([route, 404]);

  fs.rmSync(repo.path('phases/0-mvp/step0.md'));
  fs.symlinkSync(outside.path('x.log'), repo.path('phases/0-mvp/step0.md'));
  expect(JSON.stringify(await get('step', STEP))).not.toContain('PRIVATE');

  const commit = `--output=${outside.path('written')}`;
  repo.write({ 'phases/0-mvp/step0-output.json': { ...repo.output(0), commit } });
  expect((await get('diff', STEP)).files).toMatchObject([{ name: 'out0.txt' }]);
  expect(outside.exists('written')).toBe(false);
});

test('every answer carries a strict policy, and the page needs nothing but its own files', async () => {
  const { request } = await dashboard(blocked());
  for (const route of ['/', '/page.js', '/page.css', '/icon.svg', '/api/status', '/missing']) {
    const { status, headers } = await request(`GET ${route}`);
    expect(status).toBe(route === '/missing' ? 404 : 200);
    expect(headers['content-security-policy']).toMatch(
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
    );
    expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|http|data:/);
    expect(headers).toMatchObject({ 'x-content-type-options': 'nosniff', 'referrer-policy': 'no-referrer' });
    expect(headers).not.toHaveProperty('access-control-allow-origin');
  }
  const { text } = await request('GET /', { headers: {} });
  expect(text.match(/(?<=(src|href)=")[^"]+/g)).toEqual(['/icon.svg', '/page.css', '/page.js']);
});

test('secrets of its environment are masked', async () => {
  const repo = project({ steps: [{ status: 'blocked', blocked_reason: 'tried dummy-value-123' }] });
  const { get } = await dashboard(repo, { env: { SHOP_TOKEN: 'dummy-value-123' } });
  expect((await get('status')).phases[0].steps[0].reason).toBe('tried [masked SHOP_TOKEN]');
});

test('a port in use is named, and Ctrl-C closes the dashboard', async () => {
  const repo = blocked();
  const { port, child } = await dashboard(repo);
  const second = await repo.cli(['ui', '--port', port]);
  expect(second.exitCode).toBe(3);
  expect(second.stderr).toContain('it is in use. Take a free one with: phasewright ui --port 0');
  child.kill('SIGINT');
  expect((await child).exitCode).toBe(130);
});
