import type { Command } from 'commander';
import { examples, lazy } from './declare.ts';

export function declareUpkeep(program: Command): void {
  program
    .command('check')
    .description('hold the repository against its rules: layers, docs, file sizes; fit to be a gate')
    .option('--strict', 'fail on warnings too')
    .option('--update-baseline', "admit today's violations; once there is a baseline, only shrink it")
    .option('--base <commit>', 'the commit whose baseline may not be exceeded (default: HEAD)')
    .option('--json', 'print the findings as JSON')
    .addHelpText(
      'after',
      examples(
        'phasewright check',
        'phasewright check --strict --base origin/main',
        'phasewright check --update-baseline',
      ),
    )
    .action(lazy(async () => (await import('../commands/check.ts')).check));
}
