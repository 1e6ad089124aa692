// Bundles the command, because loading several hundred modules one by one would triple its start-up time.
// The library is compiled file by file: see tsconfig.build.json.
import fs from 'node:fs';
import path from 'node:path';
import { build, transform } from 'esbuild';

/** Native, or big and loaded only on demand. */
const external = ['oxc-parser', 'oxc-resolver', 'giget', 'chokidar', 'yaml', 'simple-git'];
const forNode = {
  platform: 'node',
  target: 'node20.19',
  minifyWhitespace: true,
  minifySyntax: true,
} as const;
const define = { 'import.meta.dirname': '__dirname' };

// src/cli/launch.ts loads CommonJS, but esbuild splits only modules. So the chunks take two passes.
const { outputFiles } = await build({
  ...forNode,
  entryPoints: ['src/cli/main.ts'],
  outdir: 'dist/bin/chunks',
  entryNames: '[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  mainFields: ['module', 'main'],
  define,
  external,
  write: false,
});

fs.rmSync('dist/bin', { recursive: true, force: true });
fs.mkdirSync('dist/bin/chunks', { recursive: true });
fs.writeFileSync('dist/bin/package.json', '{ "type": "commonjs" }\n');
for (const { path: file, text } of outputFiles) {
  // For a default import, esbuild would copy all of the module's keys at each start, in each chunk.
  const direct = text.replaceAll(/(?<=^|[;}])import ([\w$]+) from("node:[\w/]+");/g, 'var $1=require($2);');
  const { code } = await transform(direct, {
    ...forNode,
    format: 'cjs',
    supported: { 'dynamic-import': false },
  });
  fs.writeFileSync(file, code);
}

const main = outputFiles.map((file) => path.basename(file.path)).find((name) => name.startsWith('main-'));
await build({
  ...forNode,
  entryPoints: ['src/cli/launch.ts'],
  outfile: 'dist/bin/phasewright.js',
  bundle: true,
  format: 'cjs',
  define: { ...define, MAIN_CHUNK: JSON.stringify(`./${main}`) },
});

// The dashboard's page.
fs.rmSync('dist/page', { recursive: true, force: true });
await build({
  absWorkingDir: path.resolve('src/dashboard/page'),
  entryPoints: [{ in: 'main.tsx', out: 'page' }, 'page.css', 'index.html', 'icon.svg'],
  outdir: path.resolve('dist/page'),
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  // Preact is in the page and is no dependency of the package, so its licence goes with it.
  footer: { js: `/*! Preact\n${fs.readFileSync('node_modules/preact/LICENSE', 'utf8')}*/` },
  plugins: [
    {
      // The page shares its formats with the command. What else those files import from Node goes unused.
      name: 'without-node',
      setup: ({ onResolve }) =>
        onResolve({ filter: /^node:/ }, () => ({ external: true, sideEffects: false })),
    },
  ],
});
