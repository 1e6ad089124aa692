#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { greet } from './greet.js';

const USAGE = 'Usage: cli-app [--help] [name]';

try {
  const { values, positionals } = parseArgs({
    options: { help: { type: 'boolean', short: 'h' } },
    allowPositionals: true,
  });
  process.stdout.write(`${values.help ? USAGE : greet(positionals[0])}\n`);
} catch (error) {
  if (!error.code?.startsWith('ERR_PARSE_ARGS')) throw error;
  process.stderr.write(`${error.message}\n${USAGE}\n`);
  process.exitCode = 2;
}
