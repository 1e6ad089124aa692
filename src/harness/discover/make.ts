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
    const recipes = new Map(rules.map(([, target = '', , recipe = '']) => [target, recipe]));
    const needs = new Map(rules.map(([, target = '', needed = '']) => [target, needed.split(/\s+/)]));
    for (const { purpose, name, unfit } of chooseScripts(
      withCalled(recipes, (target) => needs.get(target) ?? []),
    )) {
      note.foundCommand(purpose, `${RUNNERS[file]} ${name}`, file, unfit);
    }
  },
};
