import { useState } from 'preact/hooks';

/** A command to paste into a terminal. */
export function Command({ text }: { text: string }) {
  const [label, setLabel] = useState('Copy');
  const copy = () =>
    navigator.clipboard.writeText(text).then(
      () => setLabel('Copied'),
      () => setLabel('Not copied'),
    );
  return (
    <span class="command">
      <code>{text}</code>
      <button type="button" onClick={copy} onBlur={() => setLabel('Copy')}>
        {label}
      </button>
    </span>
  );
}
