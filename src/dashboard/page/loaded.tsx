import type { ComponentChildren } from 'preact';
import type { Reading } from './api.ts';

/** What a route gave; until then, that it is loading or why it failed. */
export function Loaded<T>(props: { reading: Reading<T>; children: (value: T) => ComponentChildren }) {
  const { value, failure } = props.reading;
  if (value) return <>{props.children(value)}</>;
  return failure ? (
    <p class="nothing bad" role="alert">
      {failure.message}
    </p>
  ) : (
    <p class="nothing loading">Loading…</p>
  );
}
