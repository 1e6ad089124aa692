/** Runs one session of an agent, and gives its result with all that it showed. */
export async function session(agent, cwd, request = {}) {
  const activities = [];
  const result = await agent.run({
    prompt: 'Do the step.',
    cwd,
    role: 'build',
    env: {},
    timeoutMs: 100_000,
    signal: new AbortController().signal,
    onActivity: (activity) => activities.push(activity),
    ...request,
  });
  const shown = (kind) => activities.filter((each) => each.kind === kind).map(({ text }) => text);
  return { ...result, activities, shown };
}
