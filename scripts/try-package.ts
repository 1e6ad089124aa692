// Installs the package elsewhere, from its tarball and from a git URL, and runs the example plan with each:
// once through the command, and once through the library and its types.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { assetPath } from '../src/system/assets.ts';
import { shellQuote } from '../src/system/shell.ts';
import { sealedEnvironment } from './sealed-environment.ts';

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'phasewright-package-')));
const sealed = sealedEnvironment(scratch);
const agent = [process.execPath, assetPath('scripts/demo/scripted-agent.mjs')].map(shellQuote).join(' ');

const USES_LIBRARY = `import { readPlan, runPhase, type RunEvent } from 'phasewright';
const [cwd, agentCommand] = process.argv.slice(2);
const events: RunEvent[] = [];
const { outcome } = await runPhase('0-word-count', { cwd, agentCommand, onEvent: (event) => events.push(event) });
console.log(outcome, readPlan(cwd).phases[0]?.status, events.at(-1)?.type);
`;

try {
  const tarball = run(assetPath(), 'npm', ['pack', '--silent', '--pack-destination', scratch])
    .split('\n')
    .at(-1);
  await tryPackage('tarball', path.join(scratch, tarball ?? ''));
  await tryPackage(
    'git',
    `git+${pathToFileURL(assetPath()).href}#${run(assetPath(), 'git', ['rev-parse', 'HEAD'])}`,
  );
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

async function tryPackage(name: string, source: string): Promise<void> {
  const [home, repository] = [path.join(scratch, name), path.join(scratch, `${name}-repository`)];
  fs.mkdirSync(home);
  fs.writeFileSync(path.join(home, 'package.json'), '{"private": true, "type": "module"}');
  run(home, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source]);
  fs.cpSync(assetPath('phases'), path.join(repository, 'phases'), { recursive: true });
  run(repository, 'git', ['init', '--quiet'], sealed);

  const command = path.join(home, 'node_modules/.bin/phasewright');
  run(repository, command, ['run', '0-word-count', '--until', '2', '--agent-cmd', agent], sealed);
  assert.match(run(repository, command, ['check', '--json'], sealed), /"findings"/);
  await tryDashboard(repository, command);

  fs.writeFileSync(path.join(home, 'use.ts'), USES_LIBRARY);
  const types = ['--types', 'node', '--typeRoots', assetPath('node_modules/@types')];
  run(home, assetPath('node_modules/.bin/tsc'), [
    '--strict',
    '--module',
    'nodenext',
    '--skipLibCheck',
    ...types,
    'use.ts',
  ]);
  assert.equal(
    run(home, process.execPath, ['use.js', repository, agent], sealed),
    'done completed run-finished',
  );
  assert.match(run(repository, 'git', ['log', '-1', '--format=%s'], sealed), /mark phase completed/);
  console.log(
    `Installed from ${name}: the command and the library ran the example plan, and the dashboard showed it.`,
  );
}

async function tryDashboard(cwd: string, command: string): Promise<void> {
  const ui = spawn(command, ['ui', '--port', '0'], {
    cwd,
    env: sealed,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [printed] = await once(ui.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
    const { origin, search } = new URL(/http:\S+/.exec(String(printed))?.[0] ?? '');
    const read = async (route: string) => (await fetch(origin + route)).text();
    assert.match(await read('/page.js'), /Stop after this step/);
    assert.match(await read(`/api/status${search}`), /"verified"/);
    assert.match(await read(`/api/diff${search}&phase=0-word-count&step=2`), /"patch"/);
  } finally {
    ui.kill();
  }
}

/** npm needs the machine's settings to reach its registry. Phasewright gets none of them. */
function run(cwd: string, program: string, args: string[], env = process.env): string {
  return execFileSync(program, args, {
    cwd,
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  }).trim();
}
