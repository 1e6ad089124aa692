import type { Status } from '../status.ts';
import { act } from './api.ts';
import { formatClock } from './clock.ts';
import { useAction } from './use-action.ts';

export function Header({ status: { folder, branch, executor }, live }: { status: Status; live: boolean }) {
  const holder = executor && `${executor.role} since ${formatClock(executor.since)}`;
  return (
    <header class="top">
      <div class="identity">
        <img src="/icon.svg" alt="Phasewright" width="22" height="22" />
        <strong>{folder}</strong>
        {branch && <code>{branch}</code>}
      </div>
      <div class="controls">
        <span
          class={`holder ${!live ? 'bad' : executor ? 'busy' : 'quiet'}`}
          title={executor && `pid ${executor.pid}`}
        >
          {live ? (holder ?? 'nothing is running') : 'not connected'}
        </span>
        {live && executor && <StopButton requested={executor.stopRequested} />}
      </div>
    </header>
  );
}

function StopButton({ requested }: { requested: boolean }) {
  const { error, perform } = useAction();
  return (
    <>
      <button type="button" onClick={() => perform(() => act(requested ? 'DELETE' : 'POST', '/api/stop'))}>
        {requested ? 'Keep going' : 'Stop after this step'}
      </button>
      {error && (
        <span class="bad" role="alert">
          {error}
        </span>
      )}
    </>
  );
}
