import { expect, test } from 'vitest';
import { describeEvidence, failureSignature } from '../../src/verify/evidence.ts';

const red = {
  source: 'check',
  command: 'npm test',
  mode: 'required',
  status: 'failed',
  exitCode: 1,
  durationMs: 5,
  output: 'boom',
};

test('what is red comes first with its output; the rest is one line each', () => {
  const text = describeEvidence([
    { ...red, command: 'make\n  all', status: 'passed', output: 'hidden' },
    { ...red, command: 'grep x', mode: 'advisory', reason: 'a bare search', output: 'hidden' },
    { ...red, source: 'gate', redBefore: true, output: '```\nboom' },
  ]);
  expect(text).toBe(
    [
      '**Gate failed with exit code 1** It was already failing before this step began.',
      '```bash\nnpm test\n```',
      '````text\n```\nboom\n````',
      '- Check passed: `make all`\n- Advisory check failed with exit code 1: `grep x` (a bare search)',
    ].join('\n\n'),
  );
});

test('any amount of evidence gives a bounded text that says what it left out', () => {
  const text = describeEvidence(
    Array.from({ length: 500 }, () => ({ ...red, command: 'c'.repeat(9000), output: 'o'.repeat(9000) })),
  );
  expect(text.length).toBeLessThan(40_000);
  expect(text).toContain('and 452 more commands');
});

test.each([
  ['2026-04-13T09:30:00.123Z boom', '2026-04-14T11:02:59.9Z boom'],
  ['Start at 09:30:00, Duration 1.2s (tests 40ms)', 'Start at 11:02:59, Duration 1m 3s (tests 2.01s)'],
  ['duration_ms: 1.52', 'duration_ms: 30.1'],
  ['ENOENT /tmp/run-Ab3x/out.json', 'ENOENT /var/folders/k2/x9/T/run-Zz9q/out.json'],
  ['cannot open /tmp/tmpab3x.json', 'cannot open /tmp/tmpzz9q.json'],
  ['at /home/a/shop/src/a.ts:3:1', 'at /srv/trees/step-2/src/a.ts:3:1'],
  ['at C:\\a\\shop\\a.ts:3', 'at D:\\b\\a.ts:3'],
  ['ECONNREFUSED 127.0.0.1:41233', 'ECONNREFUSED 127.0.0.1:50001'],
  ['EADDRINUSE :::3001, port 3001', 'EADDRINUSE :::4002, port 4002'],
  ['(node:12) pid=12 at 0x7f3a9c001230', '(node:977) pid=977 at 0x7f0000aabb10'],
  [
    'job 3f2b8c1e-1111-4222-8333-444455556666 at a1b2c3d',
    'job 00000000-aaaa-4bbb-8ccc-ddddeeeeffff at 9f8e7d6',
  ],
  ['\x1b[31mboom\x1b[0m\r\n', 'boom'],
])('%j is the same failure as %j', (a, b) => expect(failureSignature(a)).toBe(failureSignature(b)));

test.each([
  ['expected 3 to be 4', 'expected 3 to be 5'],
  ['expected 404', 'expected 500'],
  ['error TS2345', 'error TS2322'],
  ['cannot find /home/a/src/cart.ts', 'cannot find /home/a/src/user.ts'],
  ['GET /api/users/list failed', 'GET /api/orders/list failed'],
  ['src/a/index.ts failed', 'src/b/index.ts failed'],
  ['3 failed', '1 failed'],
])('%j is another failure than %j', (a, b) => expect(failureSignature(a)).not.toBe(failureSignature(b)));
