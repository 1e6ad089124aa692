// Usage: node download.mjs <giget source> <folder>
// giget has a process to itself because it cannot be aborted, draws on the terminal, and takes its cache folder
// from the environment. See src/scaffold/download.ts.
import { downloadTemplate } from 'giget';

const [source, dir] = process.argv.slice(2);
const download = (from) => downloadTemplate(from, { dir, registry: false });

try {
  await download(source).catch((error) => {
    // Given no ref, giget asks for `main`, which older repositories lack.
    const guessedMain = !source.includes('#') && !source.startsWith('http');
    if (!guessedMain || !/\/main(\.tar\.gz)?: 404/.test(error.message)) throw error;
    return download(`${source}#HEAD`);
  });
} catch (error) {
  let cause = error;
  while (cause.cause) cause = cause.cause;
  process.stderr.write(`${cause.message || cause.code}\n`);
  process.exitCode = 1;
}
