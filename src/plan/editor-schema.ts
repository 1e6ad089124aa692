// For schemas/ alone. They stand apart so that no command spends its start on building them.
import * as z from 'zod';
import { MAX_STEPS, stepEntry, stepOptions } from './schema.ts';

/** All that Phasewright reads in a phase's index. */
export const phaseIndexSchema = z.looseObject({
  project: z.string().optional(),
  phase: z.string().optional().describe('Names the branch and the commits. Default: the folder.'),
  branch: z.string().optional().describe('Default: feat-<phase>.'),
  model: z.string().optional(),
  steps: z
    .array(
      stepEntry().extend({
        kind: z.string().optional().describe('scaffold, recipe or command. Any other is an agent step.'),
        ...stepOptions().shape,
      }),
    )
    .max(MAX_STEPS),
});

export const topIndexSchema = z.looseObject({
  phases: z.array(z.looseObject({ dir: z.string().min(1), status: z.string().optional() })).max(MAX_STEPS),
});
