import fs from 'node:fs';
import { unlessMissing } from '../system/files.ts';

const PAGE_BYTES = 96 * 1024;
const NEWLINE = 0x0a;

/** The bytes of a file from `from` up to `to`. */
export interface TextPage {
  text: string;
  from: number;
  to: number;
  size: number;
}

/** Where a page begins, or where it ends. With neither, it is the last one. */
export interface Position {
  from?: number;
  before?: number;
}

/** Reads one page, however large the file is. It is cut between lines, or at least between characters. */
export function readPage(file: string, position: Position): TextPage | undefined {
  const descriptor = unlessMissing(() => fs.openSync(file, 'r'));
  if (descriptor === undefined) return undefined;
  try {
    const { size } = fs.fstatSync(descriptor);
    const forward = position.from !== undefined;
    const edge = Math.min(position.from ?? position.before ?? size, size);
    const from = forward ? edge : Math.max(0, edge - PAGE_BYTES);
    const buffer = Buffer.alloc(forward ? PAGE_BYTES : edge - from);
    const bytes = buffer.subarray(0, fs.readSync(descriptor, buffer, 0, buffer.length, from));
    const start = !forward && from > 0 ? firstBreak(bytes) : 0;
    const end = forward && from + bytes.length < size ? lastBreak(bytes) : bytes.length;
    return { text: bytes.toString('utf8', start, end), from: from + start, to: from + end, size };
  } finally {
    fs.closeSync(descriptor);
  }
}

function firstBreak(bytes: Buffer): number {
  return bytes.subarray(0, -1).indexOf(NEWLINE) + 1 || Math.max(0, bytes.findIndex(beginsCharacter));
}

function lastBreak(bytes: Buffer): number {
  return bytes.lastIndexOf(NEWLINE) + 1 || Math.max(1, bytes.findLastIndex(beginsCharacter));
}

const beginsCharacter = (byte: number) => (byte & 0xc0) !== 0x80;
