import * as z from 'zod';

const [text, number] = [z.string(), z.number()];
const time = text.refine((iso) => !Number.isNaN(Date.parse(iso)));
const usage = z.object({
  inputTokens: number,
  cachedTokens: number,
  outputTokens: number,
  costUsd: number.optional(),
});
const evidence = z.array(
  z.object({ source: text, command: text, mode: text, status: text, durationMs: number, output: text }),
);
const review = z.object({
  scores: z.array(z.object({ name: text, score: number, threshold: number, reason: text })),
  findings: z.array(text),
});
const session = z.object({ role: text, agent: text, startedAt: time, usage: usage.optional(), log: text });
const attempt = z.object({
  attempt: number,
  approach: text,
  startedAt: time,
  endedAt: time.optional(),
  sessions: z.array(session),
  evidence,
  review: review.optional(),
  failure: z.object({ summary: text, detail: text }).optional(),
});

/** What the readers of an output file rely on. The file is in git, so a merge or an edit may have damaged it. */
export const outputShape = z.object({
  verification: text.optional(),
  flags: z.array(text),
  evidence,
  review: review.optional(),
  usage,
  durationMs: number,
  commit: text.regex(/^[\da-f]+$/).optional(),
  files: z.array(text),
  attempts: z.array(attempt),
  waits: z.array(z.object({ from: time, until: time, reason: text })),
});
