import type { Ecosystem } from './project.ts';
import { chooseScripts, withCalled } from './scripts.ts';

const RUNNERS: Record<string, string> = {
  Makefile: 'make',
  makefile: 'make',
  GNUmakefile: 'make',
  justfile: 'just',
  Justfile: 'just',
};
/** A target, what it needs, and its indented lines. `:=` is an assignment. */
const RULE = /^([\w-]+) *:(?![:=])([^\n#]*).*((?:\n+[\t ].*)*)/gm;

export const make: Ecosystem = {
  markers: Object.keys(RUNNERS),
  describe(project, note) {
    const file = project.first(...make.markers) ?? '';
    const rules = [...project.text(file).matchAll(RULE)];
    const needs = new Map(rules.map(([, target = '', needed = '']) => [target, needed.split(/\s+/)]));
    // `@` and `-` before a command are words to make, not to the shell.
    const recipes = new Map(
      rules.map(([, target = '', , lines = '']) => [target, lines.replace(/^\s+[@-]+/gm, '')]),
    );
    const bodies = withCalled(recipes, (target) => needs.get(target) ?? []);
    for (const { purpose, name, unfit } of chooseScripts(bodies, project.folder)) {
      note.foundCommand(purpose, `${RUNNERS[file]} ${name}`, file, unfit);
    }
  },
};
