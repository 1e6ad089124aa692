import type { Command } from 'commander';

export function declareDaemon(_program: Command): void {}
