import type { Command } from 'commander';
import { examples, lazy } from './declare.ts';

export function declareReporting(program: Command): void {
  program
    .command('report')
    .description('print what a phase did, what proved it and what it cost, as Markdown')
    .argument('<phase>', 'a folder of phases/')
    .option('--json', 'print JSON')
    .addHelpText('after', examples('phasewright report 0-mvp', 'phasewright report 0-mvp > report.md'))
    .action(lazy(async () => (await import('../commands/report.ts')).report));
}
