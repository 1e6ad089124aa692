import type { StepDetail } from '../../step-detail.ts';
import { Mark } from '../mark.tsx';
import { Words } from '../words.tsx';

export function ReviewTab({ detail: { review } }: { detail: StepDetail }) {
  if (!review) return <p class="nothing">This step has had no review.</p>;
  return (
    <>
      <h3>The review {review.passed ? 'passed' : 'failed'}</h3>
      {review.scores.map(({ name, score, threshold, reason }) => (
        <div class="entry">
          <p>
            <Mark standing={score >= threshold ? 'verified' : 'error'} /> <strong>{name}</strong>{' '}
            <span class="quiet">
              {score} of 10, needs {threshold}
            </span>
          </p>
          <p>
            <Words text={reason} />
          </p>
        </div>
      ))}
      {review.findings.length > 0 && <h3>Findings</h3>}
      {review.findings.map((finding) => (
        <p class="entry">
          <Words text={finding} />
        </p>
      ))}
    </>
  );
}
