import { isNode, LineCounter, parseDocument } from 'yaml';
import type * as z from 'zod';
import { messageOf, PhasewrightError } from '../system/errors.ts';
import type { JsonPath } from '../system/json.ts';
import { parseWithSchema } from '../system/schema.ts';
import { readText } from '../system/text.ts';

/** A YAML file's value, checked against its schema. Each fault names its line. Undefined where it is missing. */
export function readYaml<Schema extends z.ZodType>(
  root: string,
  file: string,
  schema: Schema,
): z.output<Schema> | undefined {
  const text = readText(root, file);
  if (text === undefined) return undefined;
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false });
  const invalid = (fault: string, offset: number) =>
    new PhasewrightError(`not valid YAML: ${fault}. Mend it there; text that holds : or * needs quotes.`, {
      file,
      line: lineCounter.linePos(offset).line,
    });

  const [error] = document.errors;
  if (error) throw invalid(error.message, error.pos[0]);
  let value: unknown;
  try {
    value = document.toJS();
  } catch (aliasFault) {
    throw invalid(messageOf(aliasFault), 0);
  }

  const lineOf = (path: JsonPath): number => {
    const node = document.getIn(path, true);
    if (isNode(node) && node.range) return lineCounter.linePos(node.range[0]).line;
    return path.length === 0 ? 1 : lineOf(path.slice(0, -1));
  };
  return parseWithSchema(schema, value ?? {}, file, lineOf);
}
