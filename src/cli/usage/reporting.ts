import type { Command } from 'commander';

export function declareReporting(_program: Command): void {}
