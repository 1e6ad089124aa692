import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, makeProject, time, timeRun, timeShellLoop } from './project.ts';

export interface Figure {
  what: string;
  value: number;
  unit: string;
  /** What the value was worked out from. */
  from: string;
  most?: number;
  least?: number;
}

/**
 * 24 steps with chains, fans and joins. Six rounds of four are the least that could hold them, and are enough.
 * The longest chain stands last, so the plan's own order would take ten.
 */
// prettier-ignore
const MIXED = [
  [], [], [], [], [], [], [0, 1], [2], [2], [3, 4], [], [10], [10], [10],
  [11, 12], [5], [6, 7], [13], [], [18], [19], [20], [21, 9], [22, 14],
];

export const CASES: Record<string, () => Figure[] | Promise<Figure[]>> = {
  loop() {
    const [ours, loop] = medians(
      9,
      () => timeRun(makeProject({ steps: 20 })),
      () => timeShellLoop(makeProject({ steps: 20 })),
    );
    return [ratio('20 instant steps, against a shell loop', ours, loop, 2)];
  },

  independent() {
    const project = makeProject({ steps: 8, needs: Array.from({ length: 8 }, () => []), seconds: 5 });
    return [ratio('8 free steps of 5 s on 4 jobs', timeRun(project, ['--jobs', '4']), 10_000, 1.3)];
  },

  graph() {
    const project = makeProject({ steps: MIXED.length, needs: MIXED, seconds: 10 });
    return [ratio('24 steps of 10 s in a graph on 4 jobs', timeRun(project, ['--jobs', '4']), 60_000, 1.15)];
  },

  length() {
    const perStep = (steps: number) => () => timeRun(makeProject({ steps })) / steps;
    return [ratio('a step of 200, against one of 20', ...medians(3, perStep(200), perStep(20)), 1.2)];
  },

  async size() {
    const files = Array.from({ length: 50_000 }, (_, n): [string, string] => [
      `src/${n % 500}/${n}.js`,
      `${n}`,
    ]);
    const large = makeProject({ steps: 20, files });
    // Git reads a file again while it is as young as the index. No real checkout is in that state for long.
    await sleep(2000);
    const [status] = medians(9, () => time(large.root, 'git', ['status']));
    const extra = (timeRun(large) - timeRun(makeProject({ steps: 20 }))) / 20;
    return [ratio('extra time a step among 50,000 files, against `git status`', extra, status, 8)];
  },

  start() {
    const project = makeProject({ steps: 20 });
    timeRun(project);
    const node = (...args: string[]) => time(project.root, process.execPath, args);
    const [bare, status, help] = medians(
      31,
      () => node('-e', '0'),
      () => node(CLI, 'status'),
      () => node(CLI, '--help'),
    );
    return [
      ratio('`status`, against `node -e 0`', status, bare, 2.5),
      ratio('`--help`, against `node -e 0`', help, bare, 2.5),
    ];
  },

  check() {
    const source = (n: number) =>
      `import '../core/${2 * (n >> 2)}.ts';\n` +
      Array.from({ length: 40 }, (_, line) => `export const v${line} = [${n}, ${line}].join();\n`).join('');
    const files = Array.from({ length: 5000 }, (_, n): [string, string] => [
      `src/${n % 2 === 0 ? 'core' : 'ui'}/${n}.ts`,
      source(n),
    ]);
    const layers = [
      { name: 'ui', paths: ['src/ui'], canImport: ['core'] },
      { name: 'core', paths: ['src/core'], canImport: [] },
    ];
    files.push(['phasewright.config.json', JSON.stringify({ layers })]);
    const { root } = makeProject({ steps: 1, files });
    const [value] = medians(5, () => time(root, process.execPath, [CLI, 'check']));
    return [{ what: '`check` on 5,000 files', value, unit: ' ms', from: 'two layers', most: 2000 }];
  },

  memory() {
    return [20, 200].map((steps) => {
      const project = makeProject({ steps });
      const file = JSON.stringify(`${project.root}.peak`);
      const report = `import fs from 'node:fs';
        process.on('exit', () => fs.writeFileSync(${file}, String(process.resourceUsage().maxRSS)));`;
      timeRun(project, [], ['--import', `data:text/javascript,${encodeURIComponent(report)}`]);
      const value = (Number(fs.readFileSync(`${project.root}.peak`, 'utf8')) * 1024) / 1e6;
      return { what: `peak memory of ${steps} steps`, value, unit: ' MB', from: 'resident set', most: 120 };
    });
  },

  prompt() {
    const paragraph = (doc: number, n: number) =>
      `## Part ${n}\n\n${`Fact ${n} of document ${doc}. `.repeat(42)}\n\n`;
    const files = Array.from({ length: 15 }, (_, doc): [string, string] => [
      `docs/topic${doc}.md`,
      Array.from({ length: 11 }, (_part, n) => paragraph(doc, n))
        .join('')
        .slice(0, 10_000),
    ]);
    const project = makeProject({ steps: 3, files, task: 'Read `docs/topic9.md` first.', keepPrompts: true });
    timeRun(project);
    const [last, next] = [1, 2].map((step) => fs.readFileSync(`${project.root}.prompt${step}`)) as [
      Buffer,
      Buffer,
    ];
    const docs = files.reduce((sum, [, text]) => sum + text.length, 0);
    const shared = next.findIndex((byte, offset) => byte !== last[offset]);
    const share = (what: string, part: number, whole: number) => ({
      what,
      value: (100 * part) / whole,
      unit: '%',
      from: `${part} / ${whole} bytes`,
    });
    return [
      { ...share('prompt, against all 150 KB of docs', next.length, docs), most: 50 },
      { ...share("prefix shared with the last step's prompt", shared, next.length), least: 80 },
    ];
  },
};

function ratio(what: string, ours: number, base: number, most: number): Figure {
  return { what, value: ours / base, unit: 'x', from: `${ours.toFixed(0)} / ${base.toFixed(0)} ms`, most };
}

/** The measurements take turns, so that a change in the machine's load meets all of them alike. */
function medians<Measures extends (() => number)[]>(rounds: number, ...measures: Measures) {
  const results = Array.from({ length: rounds }, () => measures.map((measure) => measure()));
  return measures.map(
    (_, column) => results.map((row) => row[column] ?? 0).sort((a, b) => a - b)[rounds >> 1],
  ) as { [Index in keyof Measures]: number };
}
