import { StringDecoder } from 'node:string_decoder';

const NEWLINE = 0x0a;

/** Splits a stream of bytes into lines in bounded memory: what a line holds beyond the limit is dropped. */
export class LineSplitter {
  readonly #onLine: (line: string) => void;
  readonly #limit: number;
  #parts: Buffer[] = [];
  #size = 0;

  constructor(onLine: (line: string) => void, limit = 2 * 1024 * 1024) {
    this.#onLine = onLine;
    this.#limit = limit;
  }

  push(chunk: Buffer): void {
    const first = chunk.indexOf(NEWLINE);
    if (first === -1) return this.#keep(chunk);
    this.#keep(chunk.subarray(0, first));
    this.#emit();
    const last = chunk.lastIndexOf(NEWLINE);
    if (last > first) {
      for (const line of chunk.toString('utf8', first + 1, last).split('\n'))
        this.#onLine(withoutReturn(line));
    }
    this.#keep(chunk.subarray(last + 1));
  }

  end(): void {
    if (this.#size > 0) this.#emit();
  }

  #keep(bytes: Buffer): void {
    if (this.#size < this.#limit) this.#parts.push(bytes.subarray(0, this.#limit - this.#size));
    this.#size += bytes.length;
  }

  #emit(): void {
    // The decoder holds back a character that the limit cut in two.
    const line = withoutReturn(new StringDecoder().write(Buffer.concat(this.#parts)));
    const dropped = this.#size - this.#limit;
    this.#parts = [];
    this.#size = 0;
    this.#onLine(dropped > 0 ? `${line} [… ${dropped} bytes left out]` : line);
  }
}

const withoutReturn = (line: string) => (line.endsWith('\r') ? line.slice(0, -1) : line);
