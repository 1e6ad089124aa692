import { useState } from 'preact/hooks';
import { messageOf } from '../../system/errors.ts';

/** For a button that changes something: whether that is under way, and why it last failed. */
export function useAction() {
  const [state, setState] = useState<{ busy?: boolean; error?: string }>({});
  const perform = async (action: () => Promise<void>) => {
    if (state.busy) return;
    setState({ busy: true });
    await action().then(
      () => setState({}),
      (error: unknown) => setState({ error: messageOf(error) }),
    );
  };
  return { ...state, perform };
}
