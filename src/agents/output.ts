import { lastBytes, Tail } from '../system/clip.ts';
import { isObject, tryParseJson } from '../system/json.ts';
import type { SessionResult } from './agent.ts';
import type { EventReaders } from './events.ts';
import type { Progress } from './progress.ts';

const TAIL_BYTES = 16 * 1024;
const FINAL_TEXT_BYTES = 64 * 1024;
/** Only these lines are worth the cost of parsing. */
const EVENT_LINE = /^\s*\{.*"type"/s;

/** Sorts what a session prints into events and plain text, and keeps the end of it. */
export class SessionOutput {
  readonly #progress: Progress;
  readonly #readers: EventReaders | undefined;
  readonly #tails = { stdout: new Tail(FINAL_TEXT_BYTES), stderr: new Tail(TAIL_BYTES) };
  #sawEvent = false;

  constructor(progress: Progress, readers?: EventReaders) {
    this.#progress = progress;
    this.#readers = readers;
  }

  push(lines: string, stream: 'stdout' | 'stderr'): void {
    this.#tails[stream].push(lines);
    if (stream === 'stderr') return this.#progress.show('stderr', lines);
    if (!this.#readers || !lines.includes('"type"')) return this.#progress.show('text', lines);
    for (const line of lines.split('\n')) this.#read(line);
  }

  /** Where there were no events, what it printed last is its final text. */
  result(): SessionResult {
    const stdout = this.#tails.stdout.text;
    return {
      stdout: lastBytes(stdout, TAIL_BYTES),
      stderr: this.#tails.stderr.text,
      finalText: this.#sawEvent ? undefined : stdout.trim() || undefined,
    };
  }

  #read(line: string): void {
    const event = EVENT_LINE.test(line) ? tryParseJson(line) : undefined;
    if (!isObject(event) || typeof event.type !== 'string') return this.#progress.show('text', line);
    this.#sawEvent = true;
    if (this.#readers && Object.hasOwn(this.#readers, event.type)) this.#readers[event.type]?.(event);
  }
}
