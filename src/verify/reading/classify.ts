import { parse, type ParsedScript } from 'unbash';
import type { Check } from '../check.ts';
import { callsOf } from '../shell/calls.ts';
import { canFail, isBareSearch, isSearch, provesNothing } from '../shell/judging.ts';
import { linksOf, readsStatus } from '../shell/syntax.ts';
import type { Fence } from './acceptance.ts';
import { whyNotBash, whyUnreadable } from './not-bash.ts';
import type { Piece } from './split.ts';

const EXPECTS_FAILURE =
  /^((should|must|expect\w*:?|→|->) *(to )?(fail|exit(s| code)? [1-9]|non-?zero)(?!.*\b(if|when|on|unless)\b)|exit(s| code)?:? [1-9]\d*$|실패해야)/i;

/** What a command's text alone says about how far its status can be trusted. */
export function classify({ command, line, comment, unreadable }: Piece, fence: Fence): Check {
  const skipped = (reason: string): Check => ({ command, mode: 'skipped', reason, line });
  if (fence.manual) return skipped('its heading leaves it to a person');
  if (unreadable) return skipped(whyUnreadable(command));
  const script = parse(command);
  const foreign = whyNotBash(command, script, fence.dialect);
  if (foreign) return skipped(foreign);
  const doubt = whyAdvisory(command, script, comment ?? '');
  if (doubt) return { command, mode: 'advisory', reason: doubt, line };
  return { command, mode: 'required', line, ...(provesNothing(script) && { setup: true }) };
}

function whyAdvisory(command: string, script: ParsedScript, comment: string): string | undefined {
  const last = script.commands.at(-1);
  if (!last || last.background) return undefined;
  const calls = callsOf(script);
  const own = calls.filter(({ substituted }) => !substituted);
  const isCleanUp = own.every(({ line }) => /^(kill(?! -0)|wait|sleep|true|rm|rmdir)\b/.test(line));
  if (isCleanUp && own.some(({ program }) => /^(kill|rm|rmdir)$/.test(program))) return 'it only cleans up';

  const telling = linksOf(last).filter((link) => !provesNothing(link));
  const searchesOnly =
    telling.length > 0 && telling.every(isBareSearch) && isBareSearch(linksOf(last).at(-1) ?? last);
  if (searchesOnly || (own.length === 0 && provesNothing(script) && calls.some(isSearch))) {
    return 'a bare search does not say whether a match is good or bad; write `grep -q` or `! grep`';
  }
  if (provesNothing(script)) return undefined;
  if (!canFail(last)) {
    const keptForLater = readsStatus(command) && callsOf(last).length === 0;
    return keptForLater ? 'a later command judges its status' : 'it passes whatever happens';
  }
  const expectsFailure = EXPECTS_FAILURE.test(comment) && !readsStatus(command) && !command.startsWith('!');
  return expectsFailure ? 'its comment says that it should fail; write `! command`' : undefined;
}
