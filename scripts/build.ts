// Bundles the command, because loading several hundred modules one by one would triple its start-up time.
// The library is compiled file by file: see tsconfig.build.json.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

/** Native, or big and loaded only on demand. */
const external = ['oxc-parser', 'oxc-resolver', 'giget', 'chokidar', 'yaml', 'simple-git'];

rmSync('dist/bin', { recursive: true, force: true });
await build({
  entryPoints: { phasewright: 'src/cli/main.ts' },
  outdir: 'dist/bin',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  minifySyntax: true,
  external,
  // Bundled CommonJS packages call `require` for Node's own modules.
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
});
