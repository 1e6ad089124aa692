// Every test runs in an environment built from nothing: no keys, no settings, a fresh HOME, and a PATH on
// which no coding agent can be found.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { sealedEnvironment } from '../../scripts/sealed-environment.ts';

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'phasewright-test-')));
const original = { ...process.env };

function replaceEnvironment(env) {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
}

replaceEnvironment(sealedEnvironment(folder));

afterAll(() => {
  replaceEnvironment(original);
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});
