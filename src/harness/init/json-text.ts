import { isObject, parseJson } from '../../system/json.ts';
import { appendItem, setFields } from '../../system/json-edit.ts';

const WIDTH = 80;
/** A list of texts, one a line. A line break in a text is escaped, so this cannot match inside one. */
const LIST = /^(.*)\[\n((?: *".*",?\n)+) *\](,?)$/gm;

/** JSON as Prettier writes it by default, so that a project's format gate still passes. */
export function jsonText(value: unknown): string {
  const text = JSON.stringify(value, undefined, 2).replace(
    LIST,
    (whole, key: string, items: string, comma: string) => {
      const line = `${key}[${items.trim().replace(/\n */g, ' ')}]${comma}`;
      return line.length <= WIDTH ? line : whole;
    },
  );
  return `${text}\n`;
}

/**
 * Adds an item to the list at `keys`, and changes no other character. A list that is not there begins as
 * `defaults`. Undefined where something else stands in its place.
 */
export function withItem(
  text: string,
  file: string,
  keys: string[],
  item: unknown,
  defaults: unknown[] = [],
) {
  let value = parseJson(text, file);
  for (const [depth, key] of keys.entries()) {
    if (!isObject(value)) return undefined;
    if (value[key] === undefined) {
      const inner = keys
        .slice(depth + 1)
        .reduceRight<unknown>((list, name) => ({ [name]: list }), [...defaults, item]);
      return setFields(text, keys.slice(0, depth), { [key]: inner });
    }
    value = value[key];
  }
  return Array.isArray(value) ? appendItem(text, keys, JSON.stringify(item)) : undefined;
}
