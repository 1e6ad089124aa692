import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { cliEnvironment } from './cli-environment.ts';
import { startModelServer } from './model-server.ts';

/** One real CLI with a home and a model of its own, for one test. `script` may be just the replies. */
export async function realAgent(name, script) {
  const server = await startModelServer(Array.isArray(script) ? () => script : script);
  onTestFinished(server.close);
  // Codex's sandbox does not work with a home inside the temporary folder.
  const home = fs.mkdtempSync(path.join(path.dirname(os.tmpdir()), `home-${name}-`));
  return { server, home, env: cliEnvironment(name, server.url, home) };
}
