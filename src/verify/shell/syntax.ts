import { forEachChild, type ParsedScript, type SyntaxNode } from 'unbash';

/** A node and all below it, in the order of the text. `enters` can keep the walk out of a node. */
export function descendants(
  root: SyntaxNode,
  enters: (node: SyntaxNode) => boolean = () => true,
): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  const visit = (node: SyntaxNode) => {
    found.push(node);
    // The positions in a script between escaped backticks index another text.
    if (enters(node) && !(node.type === 'Script' && node.source)) forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** The parts of `a && b || c`. Any other command is its own only part. */
export function linksOf(node: SyntaxNode): readonly SyntaxNode[] {
  const inner = node.type === 'Statement' ? node.command : node;
  return inner.type === 'AndOr' ? inner.commands : [inner];
}

/** The parts of a script that is `a && b && c` and no more. Any other script is its own only part. */
export function chainOf(script: ParsedScript): readonly SyntaxNode[] {
  const [statement, ...others] = script.commands;
  if (statement?.command.type !== 'AndOr' || others.length > 0 || statement.background) return [script];
  const plain =
    !statement.command.operators.includes('||') &&
    !descendants(script).some(({ type }) => type === 'HereDoc');
  return plain ? statement.command.commands : [script];
}

/** The statements in a group or in the body of a loop. */
export function bodyOf(node: SyntaxNode): readonly SyntaxNode[] | undefined {
  switch (node.type) {
    case 'Script':
    case 'CompoundList':
      return node.commands;
    case 'BraceGroup':
    case 'Subshell':
    case 'For':
    case 'ArithmeticFor':
      return node.body.commands;
    case 'Statement':
    case 'Redirected':
      return bodyOf(node.command);
    default:
      return undefined;
  }
}

/** The parts of a node that run only on a condition. */
export function branchesOf(node: SyntaxNode): readonly SyntaxNode[] {
  if (node.type === 'AndOr') return node.commands.slice(1);
  if (node.type === 'Case') return node.items.map(({ body }) => body);
  if (node.type !== 'If') return [];
  return [node.then, ...node.elif.map(({ then }) => then), ...(node.else ? [node.else] : [])];
}

export function readsStatus(text: string): boolean {
  return /\$\{?\?|PIPESTATUS/.test(text);
}
