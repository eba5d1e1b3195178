import { appendFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmdirSync } from 'node:fs';
import { rmSync, statSync, type Stats } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { plainFileIn, removeWithin } from './files.js';

const PREFIX = 'unfinished-';
/** Lines of JSON: the run that owns the folder, and then a path and its stamp after each write. */
const JOURNAL = '.planet-depth.journal';

/** A clip grows with every frame, and to hash it each time would be too slow. */
const stampOf = ({ size, mtimeMs }: Stats) => `${size} ${mtimeMs}`;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** The folder in which a run's new files wait until all are written. */
export class Staging {
  readonly folder: string;
  readonly paths = new Set<string>();

  constructor(parent: string) {
    this.folder = mkdtempSync(join(parent, PREFIX));
    try {
      this.log({ pid: process.pid, host: hostname() });
    } catch (error) {
      this.remove();
      throw error;
    }
  }

  write(path: string, writeFile: (file: string, isNew: boolean) => void): void {
    const file = join(this.folder, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFile(file, !this.paths.has(path));
    this.paths.add(path);
    this.log([path, stampOf(statSync(file))]);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private log(entry: object): void {
    appendFileSync(join(this.folder, JOURNAL), `${JSON.stringify(entry)}\n`);
  }
}

function clearIfAbandoned(folder: string): void {
  // A killed run may have left its last line unfinished.
  const [first, ...entries] = readFileSync(join(folder, JOURNAL), 'utf8').split('\n').slice(0, -1);
  const { pid, host } = JSON.parse(first) as { pid: number; host: string };
  if (host !== hostname() || isRunning(pid)) return;
  for (const [path, stamp] of new Map(entries.map((line) => JSON.parse(line) as [string, string]))) {
    const stats = plainFileIn(folder, path);
    if (stats && stampOf(stats) === stamp) removeWithin(folder, path);
  }
  rmSync(join(folder, JOURNAL));
  rmdirSync(folder);
}

/** Removes the files that ended runs left waiting, unless somebody has changed them. */
export function clearAbandoned(parent: string): void {
  for (const entry of readdirSync(parent, { withFileTypes: true })) {
    if (!entry.isDirectory() || !entry.name.startsWith(PREFIX)) continue;
    try {
      clearIfAbandoned(join(parent, entry.name));
    } catch {
      // It has no journal, or it holds something of the user's. Either way it stays.
    }
  }
}
