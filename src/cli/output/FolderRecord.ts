import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../common/InputError.js';
import { plainFileIn } from './files.js';

export const RECORD_NAME = '.planet-depth.json';

/** A clip may be larger than memory, so files are read this many bytes at a time. */
const READ_BYTES = 2 ** 20;

function digestOf(path: string): string {
  const [hash, part, file] = [createHash('sha256'), Buffer.allocUnsafe(READ_BYTES), openSync(path, 'r')];
  try {
    for (let length; (length = readSync(file, part)) > 0;) hash.update(part.subarray(0, length));
  } finally {
    closeSync(file);
  }
  return hash.digest('hex');
}

/** The files that our commands wrote in a folder, with the hashes that they may have. */
export class FolderRecord {
  private readonly hashes = new Map<string, string[]>();

  constructor(private readonly folder: string) {
    const path = join(folder, RECORD_NAME);
    if (!existsSync(path)) return;
    try {
      const { files } = JSON.parse(readFileSync(path, 'utf8')) as { files: Record<string, string[]> };
      for (const [name, hashes] of Object.entries(files)) this.hashes.set(name, [...hashes]);
    } catch {
      throw new InputError(`"${path}" is damaged. Remove it, or choose another --out.`);
    }
  }

  get paths(): string[] {
    return [...this.hashes.keys()];
  }

  /** Whether we wrote the file, and nobody has changed it. */
  isOwn(path: string): boolean {
    const hashes = this.hashes.get(path);
    if (!hashes || !plainFileIn(this.folder, path)) return false;
    return hashes.includes(digestOf(join(this.folder, path)));
  }

  /** The old hash stays listed beside the new, in case the process is killed before `source` has moved into place. */
  add(path: string, source: string): void {
    this.hashes.set(path, [digestOf(source), ...(this.hashes.get(path) ?? []).slice(0, 1)]);
  }

  toJSON(): object {
    return { version: 1, files: Object.fromEntries(this.hashes) };
  }
}
