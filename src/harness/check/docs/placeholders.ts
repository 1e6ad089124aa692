import { oneLine } from '../../../system/clip.ts';
import { finding, type Finding } from '../finding.ts';
import { isAgentGuide } from '../scope.ts';

/** Template text wherever it stands. */
const ANYWHERE = [
  /(?<!\$)\{\{\s*[A-Z][A-Z_ ]+\}\}/,
  /\{(?:예:|e\.g\.)[^{}]*\}/,
  /\[(?:TODO|TBD|(?:insert|fill in|describe|your) )[^[\]]*\](?![([:])/i,
  /<(?:TODO|TBD|fill in|insert |describe )[^<>]*>/i,
  /\blorem ipsum\b/i,
  /\b(?:TODO|TBD):? (?:fill|describe|write)\b.*/,
];
/** Template text only where it is all that a line, a heading, a cell or a value says. `{Object}` is a type. */
const ALONE =
  /^(?:(?:TBD|TODO|FIXME|PLACEHOLDER|CHANGEME)\.?|\{\{[\p{L}\d_ -]+\}\}|\{(?![A-Za-z][a-z]*(?:[A-Z][a-z]+)*\})\p{L}[\p{L}\d_ -]+\})$/u;

/** `prose` is the doc without its code, where such text is an example. */
export function findPlaceholders(file: string, prose: string): Finding[] {
  return prose.split('\n').flatMap((text, index) => {
    const placeholder = placeholderIn(text);
    // `[your account]` is a link where the doc defines it.
    if (placeholder === undefined || isDefined(placeholder, prose)) return [];
    // In a manual, a table may well say that something is still to be decided.
    const isSure = isAgentGuide(file) || !text.includes('|');
    return finding('placeholder', isSure ? 'error' : 'warning', {
      file,
      line: index + 1,
      subject: oneLine(placeholder, 80),
      message: `"${oneLine(placeholder, 80)}" is left over from a template.`,
      fix: 'Write what is true of this project, or delete the passage.',
    });
  });
}

const isDefined = (label: string, prose: string) =>
  label.startsWith('[') && prose.toLowerCase().includes(`\n${label.toLowerCase()}: `);

function placeholderIn(text: string): string | undefined {
  const found = ANYWHERE.map((pattern) => pattern.exec(text)?.[0]).find(Boolean);
  // A heading may open a list of things to do.
  if (found || /^#+\s*TODO\s*$/.test(text)) return found;
  return text
    .split(/\||:\s/)
    .map((part) =>
      part
        .replace(/^[\s#>*_+-]*(\d+\.\s)?/, '')
        .trimEnd()
        .replace(/[*_]{1,3}$/, ''),
    )
    .find((part, index) => ALONE.test(part) && (index > 0 || !text.includes(`${part}: `)));
}
