/** An agent's sentence as text. Only what it put in backticks is set apart. */
export function Words({ text }: { text: string }) {
  return (
    <>{text.split(/`([^`\n]+)`/).map((part, position) => (position % 2 ? <code>{part}</code> : part))}</>
  );
}
