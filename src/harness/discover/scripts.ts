// What a named script or target is for, and whether it may run unattended.
import type { Purpose } from './facts.ts';

/** The names under which projects keep each command, the likeliest first. */
const NAMES: [Purpose, string[]][] = [
  ['format', ['format:check', 'fmt:check', 'check:format', 'prettier:check', 'format', 'fmt', 'prettier']],
  ['lint', ['lint', 'lint:check', 'lint:ci', 'check:lint', 'test:lint', 'eslint']],
  ['typecheck', ['typecheck', 'type:check', 'check:types', 'test:types', 'types', 'tsc', 'mypy']],
  ['build', ['build', 'compile']],
  ['test', ['test', 'test:ci', 'test:run', 'test:unit', 'tests', 'unit']],
  ['e2e', ['test:e2e', 'e2e', 'test:integration', 'integration']],
  ['start', ['dev', 'start', 'serve', 'run']],
];
const FIXER_NAME = /^((lint|eslint|prettier|format|fmt)(:(fix|write))?|fix(:(lint|format))?)$/;

const REWRITES =
  /--(fix|write|apply)(?![\w-])|\b(prettier|gofmt|goimports)\b[^&|;\n]* -w\b|rubocop.* -[aA]\b/;
const FORMATTER =
  /\b(black|isort|ruff format|cargo fmt|go fmt|dprint fmt|deno fmt|oxfmt)\b(?![^&|;\n]*--(check|diff))/;
const ONLY_TALKS =
  /^(\s*(@?echo\b("[^"]*"|'[^']*'|[^&|;\n"'])*|exit( \d+)?|true|false|:)\s*(&&|\|\||;|\n|$))*\s*$/;

const HAZARDS: [RegExp, string][] = [
  [
    /--watch(All)?(?![\w-]|[= ]false)|\b(nodemon|onchange|chokidar|watchexec|ptw|entr)\b/,
    'it watches for changes',
  ],
  [/\b(tsc|rollup|webpack|mocha|vitest|ava|babel|vite build)\b[^&|;\n]* -w\b/, 'it watches for changes'],
  [/\b(vitest|tsx|cargo|parcel|gulp|tsdx)[ -]watch\b|\bvitest dev\b/, 'it watches for changes'],
  [
    /\bng test\b(?!.*(--watch[= ]false|--no-watch))|\bkarma start\b(?!.*--single-run)/,
    'it watches for changes',
  ],
  [/\bcypress open\b|\b(playwright|vitest)\b.* --(ui|debug)(?![\w-])|--inspect-brk/, 'it waits for a person'],
  [
    /\b(next|nuxt|astro|vite|ng|webpack) (dev|start|serve|preview)\b|\b(runserver|http-server)\b/,
    'it starts a server',
  ],
  [/\bdocker[ -]compose\b.* up\b(?!.*(-d\b|--detach|--exit-code-from|--abort-on))/, 'it starts a server'],
  [
    /\b(npm|pnpm|yarn|cargo) publish\b|\b(git|docker|db) push\b| deploy\b|\b(db|migrate)[ :]reset\b/,
    'it publishes or wipes',
  ],
];

export interface Script {
  purpose: Purpose;
  name: string;
  /** With the scripts that it calls. */
  body: string;
  unfit?: string;
}

/** Of a project's scripts, the best for each purpose, and every fixer. Placeholders count for nothing. */
export function chooseScripts(bodies: Map<string, string>): Script[] {
  const scripts = [...bodies]
    .filter(([, body]) => !ONLY_TALKS.test(body.slice(0, 500)))
    .map(([name, body]) => ({ name, body, key: name.replace(/[-_]/g, ':') }));

  const chosen = NAMES.flatMap(([purpose, names]) => {
    const candidates = names
      .flatMap((key) => scripts.filter((script) => script.key === key))
      .filter(({ body, key }) => !(FIXER_NAME.test(key) && rewrites(body)))
      .map(({ name, body }) => ({
        purpose,
        name,
        body,
        unfit: purpose === 'start' ? undefined : hazardOf(body),
      }));
    return candidates.find(({ unfit }) => !unfit) ?? candidates[0] ?? [];
  });
  const fixers = scripts
    .filter(({ key, body }) => FIXER_NAME.test(key) && (rewrites(body) || /fix|write/.test(key)))
    .map(({ name, body }) => ({ purpose: 'fix' as const, name, body, unfit: hazardOf(body) }));
  return [...chosen, ...fixers];
}

/** Each script's text, followed by that of all the scripts that it reaches through `calls`. */
export function withCalled(
  scripts: Map<string, string>,
  calls: (name: string, text: string) => string[],
): Map<string, string> {
  const expand = (name: string) => {
    const reached = new Set([name]);
    for (const next of reached) {
      for (const called of calls(next, scripts.get(next) ?? '')) if (scripts.has(called)) reached.add(called);
    }
    return [...reached].map((next) => scripts.get(next)).join('\n');
  };
  return new Map([...scripts.keys()].map((name) => [name, expand(name)]));
}

const rewrites = (body: string) => REWRITES.test(body) || FORMATTER.test(body);

function hazardOf(body: string): string | undefined {
  return HAZARDS.find(([pattern]) => pattern.test(body))?.[1];
}
