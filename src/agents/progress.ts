import { clip, lastBytes, oneLine } from '../system/clip.ts';
import type { Activity, SessionFault, SessionResult } from './agent.ts';
import { sumUsage, type Usage } from './usage.ts';

/** How long an agent that has reported its end may take to exit. */
const EXIT_GRACE_MS = 3000;
const ACTIVITY_BYTES = 128 * 1024;
/** Once a session has shown this many characters, each activity is cut to its end. */
const FLOOD_LENGTH = 16 * 1024 * 1024;
const MOST_DENIALS = 20;

/** What is known of a running session. An adapter reports to it what each event means. */
export class Progress {
  readonly result: SessionResult = {};
  /** Whether the agent has told how the session ended. Its exit code then adds nothing. */
  ended = false;
  readonly #onActivity: (activity: Activity) => void;
  readonly #stop: () => void;
  #timer: NodeJS.Timeout | undefined;
  #givenUp = false;
  #shown = 0;

  constructor(onActivity: (activity: Activity) => void, stop: () => void) {
    this.#onActivity = onActivity;
    this.#stop = stop;
  }

  show(kind: Exclude<Activity['kind'], 'usage'>, text: string): void {
    this.#shown += text.length;
    const part = this.#shown > FLOOD_LENGTH ? lastBytes(text, 200) : clip(text, ACTIVITY_BYTES);
    if (part.trim() !== '') this.#onActivity({ kind, text: part });
  }

  /** A message of the agent's. The last is its final text. */
  say(text: string): void {
    if (text.trim() !== '') this.result.finalText = text;
    this.show('text', text);
  }

  deny(toolCall: string): void {
    const denied = new Set(this.result.denied).add(oneLine(toolCall));
    this.result.denied = [...denied].slice(0, MOST_DENIALS);
  }

  addUsage(usage: Usage): void {
    this.setUsage(sumUsage([this.result.usage, usage]));
  }

  setUsage(usage: Usage): void {
    this.result.usage = usage;
    this.#onActivity({ kind: 'usage', usage });
  }

  /** The agent is at work: an end or a trouble that it reported earlier no longer holds. */
  goOn(): void {
    if (this.#givenUp) return;
    this.close();
    this.ended = false;
    delete this.result.fault;
  }

  /** The agent reported its end, and should now exit. */
  end(fault?: SessionFault): void {
    if (this.#givenUp) return;
    if (!this.ended) this.close();
    this.ended = true;
    this.result.fault = fault;
    this.#timer ??= setTimeout(this.#stop, EXIT_GRACE_MS);
  }

  /** The agent is retrying. The fault is the session's unless it goes on, within `patienceMs` if given. */
  struggle(fault: SessionFault, patienceMs?: number): void {
    if (this.ended) return;
    this.result.fault = fault;
    if (patienceMs !== undefined) this.#timer ??= setTimeout(() => this.giveUp(fault), patienceMs);
  }

  /** The agent would retry in vain: end it now. */
  giveUp(fault: SessionFault): void {
    this.end(fault);
    this.#givenUp = true;
    this.#stop();
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
