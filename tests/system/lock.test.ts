import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { listFolder } from '../../src/system/files.ts';
import { acquireLock, lockHolder } from '../../src/system/lock.ts';
import { findProcess } from '../../src/system/process-table.ts';
import { scratchFolder } from '../support/repository.ts';

const nothing = async () => {};
const holder = (pid, started) => ({ pid, started, role: 'daemon', since: 'yesterday', mark: 'pw-old-' });

test('a second contender is refused, and told who holds the lock, until it is released', async () => {
  const { root } = scratchFolder();
  const release = await acquireLock(root, 'run', nothing);
  await expect(acquireLock(root, 'run', nothing)).rejects.toThrow(`run (pid ${process.pid}, since`);
  expect(lockHolder(root)).toMatchObject({ pid: process.pid, role: 'run' });
  release();
  expect(listFolder(root)).toEqual([]);
  await expect(acquireLock(root, 'run', nothing)).resolves.toBeTypeOf('function');
});

test('the lock of a holder that was killed is taken over, after cleaning up behind it', async () => {
  const child = spawn('sleep', ['60']);
  const old = holder(child.pid, findProcess(child.pid).started);
  const lock = scratchFolder({ 'old.json': old });
  const takeOver = vi.fn(nothing);
  await expect(acquireLock(lock.root, 'run', takeOver)).rejects.toThrow('phasewright daemon stop');

  child.kill('SIGKILL');
  await once(child, 'exit');
  await acquireLock(lock.root, 'run', takeOver);
  expect(takeOver.mock.calls).toEqual([[[old]]]);
  expect(lock.exists('old.json')).toBe(false);
});

test("a process that has been given the holder's pid is not the holder", async () => {
  const lock = scratchFolder({ 'old.json': holder(process.ppid, 'another time') });
  expect(lockHolder(lock.root)).toBeUndefined();
  await acquireLock(lock.root, 'run', nothing);
  expect(lockHolder(lock.root).pid).toBe(process.pid);
});

test('a clean-up that fails leaves the lock free, and is tried again', async () => {
  const lock = scratchFolder({ 'old.json': holder(process.ppid, 'another time') });
  const takeOver = vi.fn(nothing).mockRejectedValueOnce(new Error('the disk is full'));
  await expect(acquireLock(lock.root, 'daemon', takeOver)).rejects.toThrow('the disk is full');
  await acquireLock(lock.root, 'daemon', takeOver);
  expect(takeOver).toHaveBeenCalledTimes(2);
});

test('a damaged file holds nothing, and an empty mark, which every process would match, is never used', async () => {
  const lock = scratchFolder({ 'a.json': '{"pid": 1', 'b.json': { ...holder(1, ''), mark: '' } });
  const takeOver = vi.fn(nothing);
  await acquireLock(lock.root, 'run', takeOver);
  expect(takeOver).not.toHaveBeenCalled();
});
