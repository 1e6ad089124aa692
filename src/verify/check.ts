/** One complete shell command that proves something about a step. */
export interface Check {
  /** As its author wrote it. */
  command: string;
  mode: 'required' | 'advisory' | 'skipped';
  /** Why it is advisory or skipped. */
  reason?: string;
  /** Its line in the step file. */
  line?: number;
}

/** What a check or a gate returned. */
export interface Evidence {
  source: 'check' | 'gate';
  command: string;
  mode: Check['mode'];
  status: 'passed' | 'failed' | 'timeout' | 'skipped';
  /** Why it was advisory, skipped or not reached. */
  reason?: string;
  exitCode?: number;
  durationMs: number;
  /** Bounded: the first error and the tail. */
  output: string;
  /** This gate failed before the step began, too. */
  redBefore?: boolean;
}

/** Whether this evidence stands between a step and `completed`. */
export function isRed({ mode, status }: Evidence): boolean {
  return mode === 'required' && (status === 'failed' || status === 'timeout');
}
