import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join, resolve, toNamespacedPath } from 'node:path';
import { InputError } from '../common/InputError.js';

/** Lists the files that captures wrote here, with the hashes that they may have. */
const MANIFEST = '.planet-depth.json';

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

/**
 * A folder that may hold the user's own files and an earlier capture. New files wait in a folder of
 * their own and move into place together, and only ever over files that a capture wrote.
 */
export class OutputFolder {
  private readonly root: string;
  private readonly manifest: Record<string, string[]> = {};
  private readonly staged = new Set<string>();
  private staging: string | null = null;
  /** The outermost folder that had to be made. */
  private made: string | undefined;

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
    writeFileSync(this.stage(path), content);
  }

  /** Writes part of a file, over whatever was there. */
  writeAt(path: string, position: number, bytes: Uint8Array): void {
    const flags = this.staged.has(path) ? 'r+' : 'w';
    const file = openSync(this.stage(path), flags);
    try {
      for (let done = 0; done < bytes.length;)
        done += writeSync(file, bytes, done, bytes.length - done, position + done);
    } finally {
      closeSync(file);
    }
  }

  /** Removes what has not been published, and any folders that were made for it. */
  discard(): void {
    const { staging, made } = this;
    if (!staging) return;
    rmSync(staging, { recursive: true, force: true });
    this.staging = null;
    if (made === undefined) return;
    const outside = dirname(toNamespacedPath(made));
    let folder = toNamespacedPath(this.root);
    for (; folder !== outside && readdirSync(folder).length === 0; folder = dirname(folder))
      rmdirSync(folder);
  }

  /** Removes the files with such names that an earlier run wrote, and that nobody has changed. */
  removeEarlier(names: RegExp): void {
    for (const path of Object.keys(this.manifest))
      if (names.test(path) && !this.staged.has(path) && this.isOwn(path)) rmSync(join(this.root, path));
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
    for (const path of this.staged)
      manifest[path] = [digestOf(join(staging, path)), ...(manifest[path] ?? []).slice(0, 1)];
    writeFileSync(join(staging, MANIFEST), JSON.stringify({ version: 1, files: manifest }));
    for (const path of [MANIFEST, ...this.staged]) {
      mkdirSync(dirname(join(this.root, path)), { recursive: true });
      renameSync(join(staging, path), join(this.root, path));
    }
    rmSync(staging, { recursive: true });
    this.staging = null;
  }

  /** Returns where the file is to wait. */
  private stage(path: string): string {
    this.made ??= mkdirSync(this.root, { recursive: true });
    this.staging ??= mkdtempSync(join(this.root, 'unfinished-'));
    mkdirSync(dirname(join(this.staging, path)), { recursive: true });
    this.staged.add(path);
    return join(this.staging, path);
  }

  private isOwn(path: string): boolean {
    const file = join(this.root, path);
    if (!lstatSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    return this.manifest[path]?.includes(digestOf(file)) ?? false;
  }

  private checkOwnership(): void {
    for (const path of this.paths) {
      if (lstatSync(join(this.root, path), { throwIfNoEntry: false }) && !this.isOwn(path)) {
        throw new InputError(
          `"${join(this.name, path)}" is in the way, and is not as a capture left it. Move it, or choose another --out.`,
        );
      }
    }
  }
}
