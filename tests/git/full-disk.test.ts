import { execa, execaSync } from 'execa';
import { expect, it } from 'vitest';
import { project } from '../support/plan.ts';
import { CLI, scratchFolder } from '../support/repository.ts';

const SMALL_DISK = 'mount -t tmpfs -o size=2m none "$PWD" && cd "$PWD"';
const OWN_MOUNTS = ['--map-root-user', '--mount', 'bash', '-c'];
const canMount = !execaSync('unshare', [...OWN_MOUNTS, SMALL_DISK], {
  cwd: scratchFolder().root,
  reject: false,
}).failed;

it.runIf(canMount)(
  'names a disk that is really full, whatever git says of it, and goes on later',
  async () => {
    const repo = project();
    // Each run has a little more room, and so gets a little further.
    const script = `${SMALL_DISK}; cp -a "$1" repository; cd repository; shift
    cat /dev/zero > ../filler 2> /dev/null
    until truncate -s -16K ../filler && "$@" run > /dev/null; do "$@" validate > /dev/null || exit; done
    git log --format=%s; git status --short`;
    const { stdout, stderr } = await execa(
      'unshare',
      [...OWN_MOUNTS, script, 'bash', repo.root, process.execPath, CLI],
      { cwd: scratchFolder().root, timeout: 100_000 },
    );
    const stops = stderr.split(/^(?=error: (?:git|could not|\/))/m);
    expect(stops.filter((stop) => !/disk is full\. Free some space/.test(stop))).toEqual([]);
    expect(stderr).toMatch(/^error: (git|could not check out)/m);
    expect(stdout.split('\n')).toEqual([
      'chore(0-mvp): mark phase completed',
      'chore(0-mvp): step 0 output',
      'feat(0-mvp): step 0 — s0',
      'start',
    ]);
  },
);
