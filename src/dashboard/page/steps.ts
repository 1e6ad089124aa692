// What the page asks about the steps of the whole plan.
import type { Standing } from '../../executor/standing.ts';
import type { PhaseRow, Status, StepRow } from '../status.ts';

export interface Placed {
  phase: PhaseRow;
  step: StepRow;
}

export const STOPPED: Standing[] = ['error', 'blocked', 'held'];
export const AT_WORK: Standing[] = ['running', 'waiting'];
export const DONE: Standing[] = ['verified', 'unverified', 'flagged', 'completed', 'skipped'];

export function stepsThatAre(standings: Standing[], { phases }: Pick<Status, 'phases'>): Placed[] {
  return phases.flatMap((phase) =>
    phase.steps.filter(({ standing }) => standings.includes(standing)).map((step) => ({ phase, step })),
  );
}

export const addressOf = ({ phase, step }: Placed) => ({ phase: phase.dir, step: step.step });

/** Faults in the plan's files that keep a phase from running. */
export function faultsOf({ problems, phases }: Status): Status['problems'] {
  return [...problems, ...phases.flatMap((phase) => phase.problems)].filter(
    ({ severity }) => severity === 'error',
  );
}
