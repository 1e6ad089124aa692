import type { Tree } from '../tree.ts';
import { parseMarkdown, type Markdown } from './markdown.ts';

const parsed = new WeakMap<Tree, Map<string, Markdown>>();

/** Several rules read each doc, and every link to it does; it is parsed once. */
export function markdownOf(tree: Tree, file: string): Markdown {
  const docs = parsed.get(tree) ?? new Map<string, Markdown>();
  const markdown = docs.get(file) ?? parseMarkdown(tree.read(file) ?? '');
  parsed.set(tree, docs.set(file, markdown));
  return markdown;
}
