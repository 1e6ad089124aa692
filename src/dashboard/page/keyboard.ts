/** `/` goes to the filter. `j` and `k` move between the steps, and so do the arrows once a step has the focus. */
export function onShortcut(event: KeyboardEvent): void {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  const typing = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
  if (typing || ctrlKey || metaKey || altKey || document.querySelector('dialog[open]')) return;

  const rows = [...document.querySelectorAll<HTMLElement>('a.step')];
  const here = rows.findIndex((row) => row === target);
  const moves: Record<string, number> = { j: 1, k: -1, ...(here >= 0 && { ArrowDown: 1, ArrowUp: -1 }) };
  const move = moves[key];
  const next =
    key === '/' ? document.querySelector<HTMLElement>('.filter') : move && rows[Math.max(0, here + move)];
  if (!next) return;
  event.preventDefault();
  next.focus();
}
