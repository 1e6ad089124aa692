import { formatUsd, sumUsage, totalTokens, type Usage } from '../../agents/usage.ts';
import type { Config } from '../../config/schema.ts';
import type { Repository } from '../../git/repository.ts';
import { formatCount } from '../../system/format.ts';
import { formatDuration } from '../../system/time.ts';
import { readState, statePath, writeState } from './folder.ts';

/** What outlives a run: what this checkout's sessions have spent, and which agents are resting. */
export interface Ledger {
  usage: Usage;
  sessionMs: number;
  rests: Record<string, Rest>;
}

export interface Rest {
  /** Epoch milliseconds. */
  until: number;
  reason: string;
  /** How often in a row the agent was out of reach. */
  count: number;
}

export const BUDGET_REMEDY =
  'Raise it in the settings, or count from zero with: phasewright run --reset-budget';
export const NOTHING_SPENT = { usage: sumUsage([]), sessionMs: 0 };

export function readLedger(repository: Repository): Ledger {
  return { ...NOTHING_SPENT, rests: {}, ...readState<Ledger>(statePath(repository, 'ledger.json')) };
}

export function updateLedger(repository: Repository, update: (ledger: Ledger) => Partial<Ledger>): void {
  const ledger = readLedger(repository);
  writeState(statePath(repository, 'ledger.json'), { ...ledger, ...update(ledger) });
}

/** Which budget is used up, in words. */
export function spentBudget({ usage, sessionMs }: Ledger, budget: Config['budget']): string | undefined {
  const accounts = [
    { key: 'usd', spent: usage.costUsd ?? 0, limit: budget.usd, format: formatUsd },
    { key: 'tokens', spent: totalTokens(usage), limit: budget.tokens, format: formatCount },
    { key: 'time', spent: sessionMs, limit: budget.time, format: formatDuration },
  ];
  for (const { key, spent, limit, format } of accounts) {
    if (limit !== undefined && spent >= limit)
      return `"budget.${key}" is used up: ${format(spent)} of ${format(limit)}`;
  }
  return undefined;
}
