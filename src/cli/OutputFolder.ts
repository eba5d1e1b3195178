import { createHash } from 'node:crypto';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../common/InputError.js';

/** Lists the files that captures wrote here, with the hashes that they may have. */
const MANIFEST = '.planet-depth.json';

const digest = (content: Uint8Array | string) => createHash('sha256').update(content).digest('hex');

/**
 * A folder that may hold the user's own files and an earlier capture. New files wait in a folder of
 * their own and move into place together, and only ever over files that a capture wrote.
 */
export class OutputFolder {
  private readonly root: string;
  private readonly manifest: Record<string, string[]> = {};
  private readonly staged = new Map<string, string>();
  private staging: string | null = null;

  /** Throws an InputError if writing any of `paths` would touch a file that is not a capture's own. */
  constructor(
    readonly name: string,
    private readonly paths: readonly string[],
  ) {
    if (name.trim() === '') throw new InputError('--out needs the name of a folder.');
    this.root = resolve(name);
    for (const path of paths) {
      for (
        let folder = dirname(join(this.root, path));
        folder !== dirname(folder);
        folder = dirname(folder)
      ) {
        if (existsSync(folder) && !statSync(folder).isDirectory())
          throw new InputError(`"${folder}" is a file, but --out needs a folder there.`);
      }
    }
    const manifest = join(this.root, MANIFEST);
    if (existsSync(manifest)) {
      try {
        Object.assign(this.manifest, (JSON.parse(readFileSync(manifest, 'utf8')) as { files: object }).files);
      } catch {
        throw new InputError(`"${join(name, MANIFEST)}" is damaged. Remove it, or choose another --out.`);
      }
    }
    this.checkOwnership();
  }

  get holdsEarlierCapture(): boolean {
    return this.paths.some((path) => existsSync(join(this.root, path)));
  }

  write(path: string, content: Uint8Array | string): void {
    mkdirSync(this.root, { recursive: true });
    this.staging ??= mkdtempSync(join(this.root, 'unfinished-'));
    mkdirSync(dirname(join(this.staging, path)), { recursive: true });
    writeFileSync(join(this.staging, path), content);
    this.staged.set(path, digest(content));
  }

  /** Where the files written so far are, until `publish`. */
  get stagingFolder(): string | null {
    return this.staging;
  }

  /** Synchronous, so that no signal can come between two of its steps. */
  publish(): void {
    const { staging, manifest } = this;
    if (!staging) return;
    this.checkOwnership();
    // The old hash stays listed beside the new, in case the process is killed halfway.
    for (const [path, hash] of this.staged) manifest[path] = [hash, ...(manifest[path] ?? []).slice(0, 1)];
    writeFileSync(join(staging, MANIFEST), JSON.stringify({ version: 1, files: manifest }));
    for (const path of [MANIFEST, ...this.staged.keys()]) {
      mkdirSync(dirname(join(this.root, path)), { recursive: true });
      renameSync(join(staging, path), join(this.root, path));
    }
    rmSync(staging, { recursive: true });
    this.staging = null;
  }

  private checkOwnership(): void {
    for (const path of this.paths) {
      const file = join(this.root, path);
      const stats = lstatSync(file, { throwIfNoEntry: false });
      if (stats && !(stats.isFile() && this.manifest[path]?.includes(digest(readFileSync(file))))) {
        throw new InputError(
          `"${join(this.name, path)}" is in the way, and is not as a capture left it. Move it, or choose another --out.`,
        );
      }
    }
  }
}
