export const CHORE_KINDS = [
  'violation',
  'stale-doc',
  'aging-doc',
  'lesson',
  'unused',
  'oversized',
  'todo',
] as const;

export type ChoreKind = (typeof CHORE_KINDS)[number];

/** One thing that an audit found to clean up. */
export interface Chore {
  kind: ChoreKind;
  file: string;
  line: number;
  message: string;
  /** The next action. */
  fix: string;
}
