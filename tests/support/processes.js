import { execFileSync } from 'node:child_process';

const LIST =
  process.platform === 'win32'
    ? [
        'powershell',
        [
          '-NoProfile',
          '-Command',
          "Get-CimInstance Win32_Process | % { $_.ProcessId, $_.ParentProcessId, 'R' -join ' ' }",
        ],
      ]
    : ['ps', ['-A', '-o', 'pid=,ppid=,stat=']];

/** Zombies are left out. */
const living = () =>
  execFileSync(...LIST, { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));

export const childrenOf = (pid) => living().flatMap((each) => (each.parent === pid ? each.pid : []));
export const isRunning = (pid) => living().some((each) => each.pid === pid);
