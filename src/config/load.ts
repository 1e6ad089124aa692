import { lineFinder, parseJson } from '../system/json.ts';
import { parseWithSchema } from '../system/schema.ts';
import { readTextFile } from '../system/text.ts';
import { configSchema, type Config } from './schema.ts';

export const CONFIG_FILE = 'phasewright.config.json';

export function loadConfig(root: string): Config {
  return parseConfig(readTextFile(root, CONFIG_FILE)?.text);
}

/** With no text, the defaults. */
export function parseConfig(text = '{}'): Config {
  return parseWithSchema(configSchema, parseJson(text, CONFIG_FILE), CONFIG_FILE, lineFinder(text));
}
