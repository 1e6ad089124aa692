import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

export interface ProcessInfo {
  pid: number;
  parent: number;
  group: number;
  name: string;
  /** Differs between two processes that had the same pid. */
  started: string;
}

const hasProc = process.platform === 'linux';

/** The living processes. Zombies are left out: they hold nothing and cannot be ended. */
export function listProcesses(): ProcessInfo[] {
  if (!hasProc) return process.platform === 'win32' ? fromPowerShell() : fromPs();
  return fs.readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) && fromProc(Number(name))) || []);
}

export function findProcess(pid: number): ProcessInfo | undefined {
  return hasProc ? fromProc(pid) : listProcesses().find((info) => info.pid === pid);
}

/** The ids of the processes with `text` in their environment. Windows does not show environments. */
export function withTextInEnvironment(processes: ProcessInfo[], text: string): number[] {
  if (hasProc)
    return processes.map(({ pid }) => pid).filter((pid) => readProc(pid, 'environ').includes(text));
  if (process.platform === 'win32') return [];
  return output('ps', ['-AEww', '-o', 'pid=,command='])
    .filter((line) => line.includes(text))
    .map((line) => Number.parseInt(line, 10));
}

/** Undefined where the system does not tell. */
export function workingFolder(pid: number): string | undefined {
  try {
    return fs.readlinkSync(`/proc/${pid}/cwd`);
  } catch {
    return undefined;
  }
}

function fromProc(pid: number): ProcessInfo | undefined {
  const [, name, rest] = /^\d+ \((.*)\) (.*)/s.exec(readProc(pid, 'stat')) ?? [];
  const fields = rest?.split(' ') ?? [];
  if (name === undefined || fields[0] === 'Z' || fields[0] === 'X') return undefined;
  return { pid, name, parent: Number(fields[1]), group: Number(fields[2]), started: fields[19] ?? '' };
}

function readProc(pid: number, file: string): string {
  try {
    return fs.readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return ''; // It has ended, or it is another user's.
  }
}

function fromPs(): ProcessInfo[] {
  return output('ps', ['-A', '-o', 'pid=,ppid=,pgid=,state=,lstart=,ucomm=']).flatMap((line) => {
    const [pid, parent, group, state = 'Z', ...rest] = line.trim().split(/\s+/);
    if (state.startsWith('Z')) return [];
    const [started, name] = [rest.slice(0, 5).join(' '), rest.slice(5).join(' ')];
    return { pid: Number(pid), parent: Number(parent), group: Number(group), started, name };
  });
}

function fromPowerShell(): ProcessInfo[] {
  const script =
    'Get-CimInstance Win32_Process | ForEach-Object ' +
    '{ $_.ProcessId, $_.ParentProcessId, $_.CreationDate.Ticks, $_.Name -join [char]9 }';
  return output('powershell.exe', ['-NoProfile', '-Command', script]).map((line) => {
    const [pid, parent, started = '', name = ''] = line.trim().split('\t');
    return { pid: Number(pid), parent: Number(parent), group: Number(pid), started, name };
  });
}

function output(program: string, args: string[]): string[] {
  const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
  const text = execFileSync(program, args, { encoding: 'utf8', env, maxBuffer: 256 * 1024 * 1024 });
  return text.split('\n').filter((line) => line.trim() !== '');
}
