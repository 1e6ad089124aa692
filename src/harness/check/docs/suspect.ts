import type { Mention } from './markdown.ts';

/** A reference that leads nowhere. Whether the doc is at fault is decided later, with git's help. */
export interface Suspect {
  kind: 'link' | 'path' | 'command';
  mention: Mention;
  line: number;
  /** The link, the path or the command, as written. */
  what: string;
  /** Completes a sentence that begins with `what`. */
  problem: string;
  /** Where it would be, from the root. */
  paths: string[];
  /** For a command, the name of its script or target. */
  task?: string;
  /**
   * `certain`: it can mean nothing but this repository. `likely`: it fits this repository's layout.
   * `plausible`: it fits most repositories, and is never more than a doubt. `possible`: it counts only if git remembers it.
   */
  ours: 'certain' | 'likely' | 'plausible' | 'possible';
  /** A sentence that names what may be meant, with a space in front. */
  hint?: string;
}
