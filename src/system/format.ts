export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 1024 ** 2 ? `${tenths(bytes / 1024)} KB` : `${tenths(bytes / 1024 ** 2)} MB`;
}

export function formatCount(count: number): string {
  if (count < 1000) return String(count);
  return count < 1e6 ? `${tenths(count / 1000)}k` : `${tenths(count / 1e6)}M`;
}

/** `a, b, c and 4 more`. */
export function listSome(items: readonly string[], most = 6): string {
  const shown = items.slice(0, most).join(', ');
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** A Markdown code block that no text can break out of. */
export function fenced(text: string, language = ''): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text.trimEnd()}\n${fence}`;
}

const tenths = (value: number) => Number(value.toFixed(1));
