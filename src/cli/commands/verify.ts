import { loadConfig } from '../../config/load.ts';
import { openRepository } from '../../git/repository.ts';
import { loadPhase } from '../../plan/phase.ts';
import { findPhaseDir, findStep } from '../../plan/plan.ts';
import { readTask } from '../../plan/step-file.ts';
import { plural } from '../../system/format.ts';
import { isRed, provesSomething, type Check, type Evidence } from '../../verify/check.ts';
import { readChecks } from '../../verify/read-checks.ts';
import { runChecks } from '../../verify/run-checks.ts';
import { EXIT } from '../exit-codes.ts';
import { paint, print, printJson, type Part } from '../output.ts';
import { untilSignal } from '../signals.ts';
import { evidenceLine, indented } from '../views/marks.ts';

export function verify(
  name: string,
  reference: string | undefined,
  flags: { json?: boolean },
): Promise<number> {
  const { root } = openRepository(process.cwd());
  const config = loadConfig(root);
  const phase = loadPhase(root, findPhaseDir(root, name));
  const chosen =
    reference === undefined
      ? phase.steps.filter(({ status }) => status !== 'skipped')
      : [findStep(phase, reference)];
  const say = (...parts: Part[]) => (flags.json ? undefined : print(...parts));
  const onEvidence = (evidence: Evidence) => {
    say('  ', ...evidenceLine(evidence));
    if (isRed(evidence) && evidence.output.trim()) say(indented(evidence.output, 4));
  };

  return untilSignal(async (signal) => {
    const run = (checks: Check[], gates: string[], env: Record<string, string> = {}) =>
      runChecks(checks, gates, {
        workspace: root,
        checkout: root,
        timeoutMs: config.checks.timeout,
        env: { PHASEWRIGHT_PHASE: phase.dir, ...env },
        signal,
        onEvidence,
      });
    const steps = [];
    for (const step of chosen) {
      const checks = readChecks(
        { markdown: readTask(root, step), verify: step.verify },
        { root, headings: config.checks.headings },
      );
      const unverified = !provesSomething(checks) && config.gates.length === 0;
      say(
        paint('bold', `Step ${step.step} (${step.name})`),
        unverified ? paint('yellow', ' unverified: no required check') : '',
      );
      steps.push({
        step: step.step,
        name: step.name,
        unverified,
        evidence: await run(checks, [], { PHASEWRIGHT_STEP: `${step.step}` }),
      });
      signal.throwIfAborted();
    }
    if (config.gates.length > 0) say(paint('bold', 'Gates'));
    const gates = await run([], config.gates);
    signal.throwIfAborted();

    const red = [...steps.flatMap(({ evidence }) => evidence), ...gates].filter(isRed).length;
    if (flags.json) printJson({ phase: phase.dir, passed: red === 0, steps, gates });
    say(red === 0 ? paint('green', 'Nothing failed.') : paint('red', `${plural(red, 'command')} failed.`));
    return red === 0 ? EXIT.done : EXIT.failed;
  });
}
