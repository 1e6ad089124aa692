import fs from 'node:fs';
import { afterEach, vi } from 'vitest';
import { chooseAgent } from '../../src/agents/choose.ts';
import { shellQuote } from '../../src/system/shell.ts';
import { repository, scratchFolder } from '../support/repository.ts';
import { session } from '../support/session.ts';

afterEach(() => vi.unstubAllEnvs());

/** Puts shell scripts on PATH under these names. Each keeps its arguments and its input in the folder. */
export function installStubs(scripts) {
  const bin = scratchFolder();
  for (const [name, script] of Object.entries(scripts)) {
    const record = `printf '%s\\0' "$@" > ${bin.path('args')}; cat > ${bin.path('input')}`;
    bin.write({ [name]: `#!/bin/bash\n${record}\n${script}\n` });
  }
  vi.stubEnv('PATH', `${bin.root}:${process.env.PATH}`);
  return bin;
}

/** One session of the adapter `name`, with `script` in the place of its CLI. */
export async function stubSession(name, script, { settings, files, ...request } = {}) {
  const bin = installStubs({ [name]: script });
  const project = files ? repository(files) : scratchFolder();
  const result = await session(chooseAgent({ name, ...settings }), project.root, request);
  const args = bin.read('args').split('\0').slice(0, -1);
  return { ...result, project, args, line: args.join(' '), input: bin.read('input') };
}

/** A command that prints events, or lines of text. */
export function print(...events) {
  const lines = events.map((event) => (typeof event === 'string' ? event : JSON.stringify(event)));
  return `printf '%s\\n' ${lines.map(shellQuote).join(' ')}`;
}

/** A command that prints what the real CLI printed against the scripted model of tests/real-agents. */
export function replay(recording) {
  return print(fs.readFileSync(new URL(`recorded/${recording}.jsonl`, import.meta.url), 'utf8').trimEnd());
}
