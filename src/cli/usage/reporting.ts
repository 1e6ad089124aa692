import type { Command } from 'commander';
import { examples, lazy, wholeNumber } from './declare.ts';

export function declareReporting(program: Command): void {
  program
    .command('report')
    .description('print what a phase did, what proved it and what it cost, as Markdown')
    .argument('<phase>', 'a folder of phases/')
    .option('--json', 'print JSON')
    .addHelpText('after', examples('phasewright report 0-mvp', 'phasewright report 0-mvp > report.md'))
    .action(lazy(async () => (await import('../commands/report.ts')).report));

  program
    .command('ui')
    .description('serve the dashboard on this machine, and print its link')
    .option('--port <n>', '0 picks a free one (default: 4780, where that is free)', wholeNumber(0, 65_535))
    .addHelpText('after', examples('phasewright ui', 'phasewright ui --port 0'))
    .action(lazy(async () => (await import('../commands/ui.ts')).ui));
}
