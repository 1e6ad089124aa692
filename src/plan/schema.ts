// Each schema is built on first use. Most plans need none of them, and `status` must start fast.
import * as z from 'zod';
import { isObject } from '../system/json.ts';
import { rememberLast } from '../system/remember.ts';

export const MAX_STEPS = 10_000;

const text = () => z.string().trim().min(1);
const wholeNumber = (hint: string) =>
  z.union(
    [
      z.int(hint).min(0, hint),
      z
        .string()
        .trim()
        .regex(/^\d{1,9}$/, hint)
        .transform(Number),
    ],
    hint,
  );
const label = () => z.union([z.string().trim(), z.number().transform(String)]);
const oneOrMore = <Item extends z.ZodType>(item: Item, hint: string) =>
  z.union([z.array(item), item.transform((only) => [only])], hint);

/** Owners have keys of their own under these names, so a value of another shape is passed over with a warning. */
export const OPTION_KEYS = [
  'template',
  'recipe',
  'run',
  'depends_on',
  'verify',
  'timeout_sec',
  'max_retries',
  'model',
] as const;

export const stepOptions = rememberLast(1, () =>
  z.object({
    template: text().optional().describe('Of a scaffold step: an id, a platform or a giget source.'),
    recipe: text().optional().describe("Of a recipe step: the recipe's id."),
    run: text().optional().describe('Of a command step: a shell command.'),
    depends_on: oneOrMore(label(), 'must be a list of step numbers or names.')
      .optional()
      .describe('Step numbers or names. Absent means after every earlier step.'),
    verify: oneOrMore(text(), 'must be a list of commands.')
      .optional()
      .describe("Commands that replace the step file's checks."),
    timeout_sec: z
      .union([z.number(), z.string().transform(Number)])
      .pipe(z.number().positive())
      .optional(),
    max_retries: wholeNumber('must be a whole number.').optional(),
    model: text().optional(),
  } satisfies Record<(typeof OPTION_KEYS)[number], z.ZodType>),
);

export const stepEntry = () =>
  z.looseObject({
    step: wholeNumber(
      'is missing or is no whole number. Give each step a number, as in "step": 0 ("id" is not read).',
    ),
    name: label().nullish(),
    status: z
      .string('is missing or is no text. Add "status": "pending", or "completed" if the step is done.')
      .trim()
      .toLowerCase()
      .min(1),
  });

/** What a phase needs to load. */
export const phaseIndex = rememberLast(1, () =>
  z.looseObject({ steps: z.array(stepEntry()).max(MAX_STEPS) }),
);

export type PhaseIndex = z.output<ReturnType<typeof phaseIndex>>;

/** Whether `phaseIndex` would give this value back as it is. */
export function isTidyIndex(index: unknown): index is PhaseIndex {
  const isTidy = (entry: unknown) =>
    isObject(entry) &&
    Number.isSafeInteger(entry.step) &&
    Number(entry.step) >= 0 &&
    typeof entry.name === 'string' &&
    entry.name === entry.name.trim() &&
    ['pending', 'completed', 'error', 'blocked'].some((status) => status === entry.status);
  const steps = isObject(index) && index.steps;
  return Array.isArray(steps) && steps.length <= MAX_STEPS && steps.every(isTidy);
}
