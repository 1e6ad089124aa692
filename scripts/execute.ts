// The command line of `execute.py`: execute <phase> [--push]
const args = process.argv.slice(2);

if (args.every((word) => word === '--push')) {
  console.error('Name a phase: execute <phase> [--push]');
  process.exitCode = 3;
} else {
  process.argv.splice(2, 0, 'run');
  await import('../src/cli/main.ts');
}
