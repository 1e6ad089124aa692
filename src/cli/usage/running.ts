import type { Command } from 'commander';

export function declareRunning(_program: Command): void {}
