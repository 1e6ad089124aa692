import { firstBytes } from '../system/clip.ts';
import { fenced, formatBytes, listSome } from '../system/format.ts';

const DIFF_BYTES = 96 * 1024;
const SMALLEST_PART = 1024;
const GENERATED = /(^|\/)(package-lock\.json|pnpm-lock\.yaml|go\.sum|[^/]*\.(lock|min\.js|map))$/;

/** A diff as bounded Markdown. Small files are shown whole, large ones share the rest, and every cut is named. */
export function describeDiff(diff: string): string {
  if (diff.trim() === '') return 'The step changed no file.';
  if (Buffer.byteLength(diff) <= DIFF_BYTES) return fenced(diff, 'diff');
  const files = diff.split(/^(?=diff --git )/m).map((text) => ({
    text,
    name: /^diff --git .* "?b\/(.*?)"?$/m.exec(text)?.[1] ?? 'the diff',
    bytes: Buffer.byteLength(text),
    shown: '',
  }));
  const bySize = files.filter(({ name }) => !GENERATED.test(name)).sort((a, b) => a.bytes - b.bytes);
  let room = DIFF_BYTES;
  for (const [index, file] of bySize.entries()) {
    const share = Math.max(Math.floor(room / (bySize.length - index)), SMALLEST_PART);
    if (share > room) break;
    file.shown = file.bytes <= share ? file.text : `${firstBytes(file.text, share - 32)}\n[… cut …]\n`;
    room -= Buffer.byteLength(file.shown);
  }
  const cut = files
    .filter(({ text, shown }) => shown !== text)
    .map(({ name, bytes, shown }) => `${name} (${shown ? 'part' : 'all'} of ${formatBytes(bytes)})`);
  const body = fenced(files.map(({ shown }) => shown).join(''), 'diff');
  return `${body}\n\nThe diff is too long to show whole. Left out: ${listSome(cut, 50)}. Read those files yourself.`;
}
