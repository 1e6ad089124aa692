import { findRepository } from '../../git/repository.ts';
import { listTemplates } from '../../scaffold/registry.ts';
import { withoutCredentials } from '../../scaffold/source.ts';
import { columns } from '../columns.ts';
import { EXIT } from '../exit-codes.ts';
import { paint, print, printJson } from '../output.ts';

export function templates(flags: { json?: boolean }): number {
  const root = findRepository(process.cwd())?.root ?? process.cwd();
  const listed = listTemplates(root)
    .map(({ base: _base, ...template }) => ({ ...template, giget: withoutCredentials(template.giget) }))
    .sort((a, b) => a.platform.localeCompare(b.platform) || Number(b.default) - Number(a.default));
  if (flags.json) {
    printJson({ templates: listed });
    return EXIT.done;
  }

  const header = ['PLATFORM', 'ID', 'NAME'].map((title) => paint('bold', title));
  const rows = listed.flatMap(({ platform, id, name, notes, origin, default: isDefault }) => [
    [platform, `${id}${isDefault ? ' *' : ''}`, origin === 'project' ? `${name} (this project's)` : name],
    ...(notes ? [['', '', paint('dim', notes)]] : []),
  ]);
  for (const row of columns([header, ...rows])) print(...row);
  print("\n* is the platform's default. Start a project with: phasewright scaffold <id or platform> [dir]");
  return EXIT.done;
}
