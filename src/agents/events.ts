// The CLIs change their events from release to release. A field that is missing, or has another shape, reads as
// empty, so that the rest of the event still counts. Zod's `catch` does that too, but at ten times the cost.
import { oneLine } from '../system/clip.ts';
import { isObject } from '../system/json.ts';

/** By the `type` of the event. Events of other types are passed over. */
export type EventReaders = Record<string, (event: unknown) => void>;

type Field<T> = (value: unknown) => T;
type Shape = Record<string, Field<unknown>>;
type Fields<S extends Shape> = { [Key in keyof S]: ReturnType<S[Key]> };

export const text = (value: unknown) => (typeof value === 'string' ? value : '');
export const count = (value: unknown) => (typeof value === 'number' && value > 0 ? value : 0);
export const flag = (value: unknown) => value === true;
export const anything = (value: unknown) => value;

export function list<T>(item: Field<T>): Field<T[]> {
  return (value) => (Array.isArray(value) ? value.map(item) : []);
}

export function fields<S extends Shape>(shape: S): Field<Fields<S>> {
  const entries = Object.entries(shape);
  return (value) => {
    const source = isObject(value) ? value : {};
    const read: Record<string, unknown> = {};
    for (const [key, field] of entries) read[key] = field(source[key]);
    return read as Fields<S>;
  };
}

/** A reader that gets these fields of its event. */
export function on<S extends Shape>(shape: S, read: (event: Fields<S>) => void): (event: unknown) => void {
  const parse = fields(shape);
  return (event) => read(parse(event));
}

const TELLING_INPUTS = ['command', 'file_path', 'filePath', 'pattern', 'path', 'url', 'query', 'description'];

/** `Bash: npm test`. */
export function describeCall(tool: string, input: unknown): string {
  const subject = TELLING_INPUTS.map((key) => isObject(input) && input[key]).find(Boolean);
  return typeof subject === 'string' ? `${tool}: ${oneLine(subject, 2000)}` : tool;
}
