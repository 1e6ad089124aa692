import { loadConfig } from '../../config/load.ts';
import { openRepository } from '../../git/repository.ts';
import { checkRepository, type CheckOptions, type CheckResult } from '../../harness/check/check.ts';
import { fails, type Finding } from '../../harness/check/finding.ts';
import { plural } from '../../system/format.ts';
import { EXIT } from '../exit-codes.ts';
import { paint, print, printJson } from '../output.ts';

interface CheckFlags extends CheckOptions {
  strict?: boolean;
  json?: boolean;
}

const TIER_STYLES = { error: 'red', warning: 'yellow', info: 'cyan' } as const;

export async function check(flags: CheckFlags): Promise<number> {
  const { root } = openRepository(process.cwd());
  const result = await checkRepository(root, loadConfig(root), flags);
  const ok = !result.findings.some((found) => fails(found, flags.strict));
  if (flags.json) printJson({ ok, ...result, admitted: result.admitted.length });
  else printResult(result, ok);
  return ok ? EXIT.done : EXIT.failed;
}

function printResult({ findings, admitted, suppressed, files }: CheckResult, ok: boolean): void {
  // Errors come last: the end is what a terminal shows, and what is kept of a gate's output.
  const tiers = ['info', 'warning', 'error'].map((tier) => findings.filter((found) => found.tier === tier));
  tiers.flat().forEach(printFinding);
  const [, warnings = [], errors = []] = tiers;
  const counts = [
    plural(errors.length, 'error'),
    plural(warnings.length, 'warning'),
    admitted.length > 0 && `${admitted.length} admitted by the baseline`,
    suppressed > 0 && `${suppressed} suppressed`,
  ];
  print(
    ok ? paint('green', 'Check passed') : paint('red', 'Check failed'),
    ` on ${plural(files, 'file')}: ${counts.filter(Boolean).join(', ')}.`,
  );
}

function printFinding({ file, line, tier, rule, message, protects, fix }: Finding): void {
  print(paint('bold', `${file}:${line}: `), paint(TIER_STYLES[tier], tier), ` [${rule}] ${message}`);
  print(paint('dim', `  why: ${protects}`));
  print(`  fix: ${fix}\n`);
}
