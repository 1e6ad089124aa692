// `npm run test:agents`: installs the pinned CLIs, and runs the tests where only loopback can be reached.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { sealedEnvironment } from '../../scripts/sealed-environment.ts';
import { unlessMissing } from '../../src/system/files.ts';

const here = path.dirname(fileURLToPath(import.meta.url));
/** Of all the install scripts only these are needed: each links a native binary. */
const LINKERS = ['@anthropic-ai/claude-code/install.cjs', 'opencode-ai/postinstall.mjs'];

// Codex's sandbox may always write to /tmp, so nothing there could show what it may not write to.
const folder = fs.mkdtempSync(
  path.join(fs.existsSync('/var/tmp') ? '/var/tmp' : os.tmpdir(), 'real-agents-'),
);
try {
  await install();
  const vitest = ['vitest', 'run', '--config', path.join(here, 'vitest.config.ts'), ...process.argv.slice(2)];
  const [program, ...args] = [...(await loopbackOnly()), ...vitest];
  const options = { stdio: 'inherit', preferLocal: true, reject: false, env: { TMPDIR: folder } };
  process.exitCode = (await execa(program, args, options)).exitCode ?? 1;
} finally {
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

async function install() {
  const lockfile = fs.readFileSync(path.join(here, 'package-lock.json'), 'utf8');
  const stamp = path.join(here, 'node_modules', '.installed');
  if (unlessMissing(() => fs.readFileSync(stamp, 'utf8')) === lockfile) return;

  console.log('Installing the agent CLIs (1.2 GB) in tests/real-agents/node_modules');
  const flags = ['--prefix', here, '--ignore-scripts', '--no-audit', '--no-fund'];
  // The lockfile lacks OpenCode's binaries for some systems, which `npm ci` would refuse.
  await execa('npm', ['install', '--no-save', ...flags], { cwd: here, stdio: 'inherit' });
  const sealed = { env: sealedEnvironment(folder), extendEnv: false, stdio: 'inherit' };
  await Promise.all(
    LINKERS.map((file) => execa(process.execPath, [path.join(here, 'node_modules', file)], sealed)),
  );
  fs.writeFileSync(stamp, lockfile);
}

/** What to put before a command so that it runs in a network namespace of its own. */
async function loopbackOnly() {
  for (const flags of [['--net'], ['--net', '--map-root-user']]) {
    const args = [...flags, 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'];
    if (!(await execa('unshare', [...args, 'true'], { reject: false })).failed) return ['unshare', ...args];
  }
  console.log('No network namespace can be made here. Only their settings keep the CLIs on loopback.');
  return [];
}
