// `init` and `plan` with the real CLIs.
import { describe, expect, test } from 'vitest';
import { repository } from '../support/repository.ts';
import { realAgent } from './support/real-agent.ts';

const PROJECT = { 'package.json': { name: 'shop', scripts: { lint: 'node --check a.js' } } };
const DRAFT = `mkdir -p phases/0-cart && cd phases/0-cart &&
  echo '{"steps": [{"step": 0, "name": "cart", "status": "pending", "verify": ["test -f cart.js"]}]}' > index.json &&
  echo '# Cart' > step0.md && echo stray > ../../stray.txt`;

describe.each(['codex', 'claude'])('%s', (name) => {
  test("drafts a phase, and finds init's rules and skill by itself", async () => {
    const { server, env } = await realAgent(name, [{ run: DRAFT }, { say: 'One step.' }]);
    const project = repository(PROJECT);
    await project.cli(['init', '--constraint', 'Prices are cents']);
    project.commit('init');
    const { exitCode } = await project.cli(['plan', 'cart', '--agent', name], { env });

    expect([exitCode, project.exists('stray.txt')]).toEqual([0, false]);
    expect(project.json('phases/index.json').phases).toEqual([{ dir: '0-cart', status: 'draft' }]);
    const sent = server.requests[0].text;
    expect(sent.includes('- plan-phase')).toBe(true);
    expect(sent.match(/## Forbidden operations/g)).toHaveLength(1);
  });

  test.each([
    ['limit', 4],
    ['login', 3],
  ])('ends plan on a %s fault with the exit code %i, and leaves no trace', async (fail, code) => {
    const { env } = await realAgent(name, [
      { fail, resetsAt: (Math.floor(Date.now() / 1000) + 7200) * 1000 },
    ]);
    const project = repository(PROJECT);
    const { exitCode } = await project.cli(['plan', 'cart', '--agent', name], { env });
    expect([exitCode, project.exists('phases')]).toEqual([code, false]);
  });
});

test("init's hook hands Claude the faults of the linter after an edit", async () => {
  const { server, env } = await realAgent('claude', [
    { tool: 'Write', input: { file_path: 'a.js', content: 'a' } },
  ]);
  const project = repository(PROJECT);
  await project.cli(['init', '--hooks']);
  project.write({ 'package.json': { scripts: { lint: 'echo lint $((6 * 7)) >&2; false' } } });
  await project.cli(['plan', 'cart', '--agent', 'claude', '--retries', '0'], { env });
  expect(server.requests.at(-1).text).toContain('lint 42');
});
