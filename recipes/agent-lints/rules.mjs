// ESLint's own rules where it has one, with the remedy added to each message, and two that it lacks.
import path from 'node:path';
import { builtinRules } from 'eslint/use-at-your-own-risk';

const INSTEAD_OF_EVAL =
  'Text must not run as code: call a function, look one up in a map, or use JSON.parse.';

export const rules = {
  'no-console': withRemedy(
    'no-console',
    "Use the project's logger, or process.stdout.write for a command's output. Delete it if it was for debugging.",
  ),
  'no-eval': withRemedy('no-eval', INSTEAD_OF_EVAL),
  'no-implied-eval': withRemedy('no-implied-eval', INSTEAD_OF_EVAL),
  'no-new-func': withRemedy('no-new-func', INSTEAD_OF_EVAL),
  'named-exports': withRemedy(
    'no-restricted-exports',
    'Export it by name and import it with { }, so that a search finds every use.',
  ),
  'max-lines': withRemedy('max-lines', 'Move one of its jobs to a new file. Do not squeeze lines together.'),
  'file-name-matches-export': { create: fileNameMatchesExport },
  'structured-logging': { create: structuredLogging },
};

function withRemedy(name, remedy) {
  const rule = builtinRules.get(name);
  const messages = Object.entries(rule.meta.messages).map(([id, text]) => [id, `${text} ${remedy}`]);
  return { ...rule, meta: { ...rule.meta, messages: Object.fromEntries(messages) } };
}

/** A file that exports one value is named after it, in any case style. Types do not count. */
function fileNameMatchesExport(context) {
  const letters = (name) => name.replace(/[-_.$]/g, '').toLowerCase();
  const stem = path.parse(context.filename).name;
  const names = [stem, stem.split('.')[0]].map(letters);
  return {
    Program({ body }) {
      const exported = body.flatMap(exportedValues);
      const [only] = exported;
      if (exported.length !== 1 || !only?.name || only.name === 'default' || names.includes('index')) return;
      if (names.includes(letters(only.name))) return;
      context.report({
        node: only,
        message: `The file "${stem}" exports only "${only.name}". Rename one after the other, so that the name leads to the file.`,
      });
    },
  };
}

function exportedValues(node) {
  if (!node.type.startsWith('Export') || node.exportKind === 'type') return [];
  if (node.type !== 'ExportNamedDeclaration') return [node];
  const { declaration, specifiers = [] } = node;
  if (!declaration)
    return specifiers.filter((item) => item.exportKind !== 'type').map((item) => item.exported);
  if (declaration.type === 'TSDeclareFunction') return [];
  return declaration.declarations?.map(({ id }) => id) ?? [declaration.id];
}

/** A logger's message is a constant, and its values are fields. */
function structuredLogging(context) {
  const hasText = (node) =>
    node.type === 'TemplateLiteral' || typeof node.value === 'string' || isConcatenation(node);
  const isConcatenation = (node) =>
    node.operator === '+' && [node.left, node.right].some((side) => side && hasText(side));
  const isConstant = (node) =>
    node.type === 'Literal' ||
    node.expressions?.length === 0 ||
    (isConcatenation(node) && isConstant(node.left) && isConstant(node.right));
  return {
    'CallExpression[callee.property.name=/^(trace|debug|info|log|warn|error|fatal)$/]'(call) {
      const { object } = call.callee;
      if (!/^_?log$|[lL]ogger$/.test(object.name ?? object.property?.name ?? '')) return;
      for (const node of call.arguments.filter((argument) => hasText(argument) && !isConstant(argument))) {
        context.report({
          node,
          message:
            'This log message is built from values, so no search finds it. ' +
            "Keep the text constant and pass the values as fields: logger.info({ userId }, 'signed in').",
        });
      }
    },
  };
}
