import type { Command } from 'commander';

export function declareScaffolding(_program: Command): void {}
