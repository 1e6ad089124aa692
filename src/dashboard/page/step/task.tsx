import type { StepDetail } from '../../step-detail.ts';

export function TaskTab({ detail: { task, work } }: { detail: StepDetail }) {
  if (task.problem) return <p class="nothing bad">{task.problem}</p>;
  if (work.kind === 'agent' && !task.file) return <p class="nothing">This step has no task file.</p>;
  return (
    <>
      {work.kind !== 'agent' && (
        <>
          <p class="caption">A {work.kind} step</p>
          <pre>
            {work.kind === 'command' ? work.run : work.kind === 'recipe' ? work.recipe : work.template}
          </pre>
        </>
      )}
      {task.file && (
        <>
          <p class="caption">{task.file}</p>
          <pre>{task.text}</pre>
        </>
      )}
    </>
  );
}
