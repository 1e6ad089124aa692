#!/usr/bin/env node
// Starts the bundled command. Compiling it would take as long as all else that `status` does, so V8's compiled
// code is kept beside the bundle from run to run. Node's own compile cache does not exist before version 22.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Script } from 'node:vm';
import { writeAtomic } from '../system/files.ts';

/** Set by the build. A chunk's name holds a hash of its text, so a cache under that name is never stale. */
declare const MAIN_CHUNK: string;

type Module = { exports: unknown };
type Chunk = (module: Module, require: (id: string) => unknown, dirname: string) => void;

const chunks = path.join(import.meta.dirname, 'chunks');
const cache = path.join(import.meta.dirname, 'cache', `${process.version}-${process.arch}`);
const requirePackage = createRequire(path.join(chunks, MAIN_CHUNK));
const loaded = new Map<string, Module>();
const uncached = new Map<string, Script>();

// At the end, so that the cache holds the functions that were compiled on their first call too.
process.once('exit', () =>
  attempt(() => {
    for (const [name, script] of uncached) writeAtomic(path.join(cache, name), script.createCachedData());
  }),
);
load(MAIN_CHUNK);

function load(id: string): unknown {
  if (!id.startsWith('./')) return process.getBuiltinModule(id) ?? requirePackage(id);
  const known = loaded.get(id);
  if (known) return known.exports;

  const filename = path.join(chunks, id);
  const cachedData = attempt(() => fs.readFileSync(path.join(cache, id)));
  const source = `(function (module, require, __dirname) {${fs.readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) uncached.set(id, script);
  const module: Module = { exports: {} };
  loaded.set(id, module);
  (script.runInThisContext() as Chunk)(module, load, chunks);
  return module.exports;
}

/** The cache only saves time. An installation that is read-only does without. */
function attempt<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
