import { existsSync, lstatSync, readdirSync, realpathSync, rmdirSync, rmSync, type Stats } from 'node:fs';
import { dirname, join, relative } from 'node:path';

/** Undefined unless it is a file, and not a link to one. */
export function plainFileIn(folder: string, path: string): Stats | undefined {
  const file = join(folder, path);
  const stats = existsSync(file) ? lstatSync(file) : undefined;
  return stats?.isFile() ? stats : undefined;
}

/** Removes a file, and the subfolders that this leaves empty. A path that leads out of the folder, by `..` or a link, is left alone. */
export function removeWithin(folder: string, path: string): void {
  const root = realpathSync(folder);
  const file = join(root, path);
  if (relative(root, file).startsWith('..') || realpathSync(file) !== file) return;
  rmSync(file);
  for (let parent = dirname(file); parent !== root && readdirSync(parent).length === 0;) {
    rmdirSync(parent);
    parent = dirname(parent);
  }
}
