import type { Command } from 'commander';

export function declareHarness(_program: Command): void {}
