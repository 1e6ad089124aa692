import { useState } from 'preact/hooks';
import { plural } from '../../../system/format.ts';
import type { Diff, FileDiff } from '../../step-diff.ts';
import type { StepAddress } from '../address.ts';
import { useRoute } from '../api.ts';
import { Loaded } from '../loaded.tsx';

const LINE_KINDS: Record<string, string> = { '+': 'added', '-': 'removed', '@': 'hunk' };
/** Longer and later files are drawn when they are asked for. */
const OPEN_AT_FIRST = { files: 12, characters: 12_000 };

export function DiffTab({ address, atWork }: { address: StepAddress; atWork: boolean }) {
  const reading = useRoute<Diff>('/api/diff', address, false);
  const none = atWork
    ? 'Its changes show when its session has ended.'
    : 'No change to the code is known of this step.';
  return (
    <Loaded reading={reading}>
      {(diff) => (diff.files.length > 0 ? <Files {...diff} /> : <p class="nothing">{none}</p>)}
    </Loaded>
  );
}

function Files({ commit = '', uncommitted, files, moreFiles }: Diff) {
  const whole = <code>git show {commit.slice(0, 12)}</code>;
  return (
    <>
      <p class="caption">
        {plural(files.length + moreFiles, 'file')},{' '}
        {uncommitted ? 'not committed' : `in commit ${commit.slice(0, 7)}`}
      </p>
      <div class="boxes">
        {files.map((file, position) => (
          <File
            file={file}
            startsOpen={position < OPEN_AT_FIRST.files && file.patch.length < OPEN_AT_FIRST.characters}
          />
        ))}
      </div>
      {(moreFiles > 0 || files.some(({ cut }) => cut)) && (
        <p class="quiet">This diff is cut. For all of it: {whole}</p>
      )}
    </>
  );
}

function File({ file, startsOpen }: { file: FileDiff; startsOpen: boolean }) {
  const [open, setOpen] = useState(startsOpen);
  return (
    <details open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <code>{file.name}</code>
        <span class="facts">
          <span class="good">+{file.added}</span> <span class="bad">−{file.removed}</span>
        </span>
      </summary>
      {open && (
        <pre class="patch">
          {file.patch.split('\n').map((line) => (
            <span class={LINE_KINDS[line.charAt(0)]}>{line}</span>
          ))}
          {file.cut && <span class="hunk">[… the rest is left out …]</span>}
        </pre>
      )}
    </details>
  );
}
