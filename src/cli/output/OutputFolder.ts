import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join, resolve, toNamespacedPath } from 'node:path';
import { InputError } from '../../common/InputError.js';
import { causeOf } from './causeOf.js';
import { removeWithin } from './files.js';
import { FolderRecord, RECORD_NAME } from './FolderRecord.js';
import { clearAbandoned, Staging } from './Staging.js';

/** `capture` and `doctor` both write this file. Each one's report has a field that the other's lacks. */
const REPORT = 'report.json';
const REPORT_FIELDS = { capture: 'results', doctor: 'fights' };

interface Options {
  /** The paths that this command may have written here before. Those that this run does not write again are removed. */
  readonly replaces?: RegExp;
  /** The command, if it writes a report. */
  readonly report?: keyof typeof REPORT_FIELDS;
}

/**
 * A folder that may hold the user's own files and those of earlier runs. New files wait in a folder of
 * their own and move into place together, and only ever over files that we wrote.
 */
export class OutputFolder {
  private readonly root: string;
  private staging: Staging | null = null;
  /** The outermost folder that had to be made. */
  private made: string | undefined;
  /** Why a file could not be written. */
  private failure: Error | null = null;

  /** Throws an InputError if any of `paths` cannot be written, or would replace a file that is not ours. */
  constructor(
    readonly name: string,
    private readonly paths: readonly string[],
    private readonly options: Options = {},
  ) {
    if (name.trim() === '') throw new InputError('--out needs the name of a folder.');
    this.root = resolve(name);
    for (const folder of new Set(paths.map((path) => dirname(join(this.root, path))))) checkWritable(folder);
    this.checkOwnership(new FolderRecord(name));
  }

  get holdsEarlierRun(): boolean {
    return this.paths.some((path) => existsSync(join(this.root, path)));
  }

  /** Where the files written so far are, until `publish`. Null if there are none, or if one could not be written. */
  get stagingFolder(): string | null {
    return this.staging?.folder ?? null;
  }

  /** If this fails, it is `publish` that throws, so that the command can still finish and print its results. */
  write(path: string, content: Uint8Array | string): void {
    if (this.failure) return;
    try {
      this.stage().write(path, (file) => writeFileSync(file, content));
    } catch (error) {
      this.failure = this.errorFor(error);
      this.discard();
    }
  }

  /** Writes part of a file, over whatever was there. */
  writeAt(path: string, position: number, bytes: Uint8Array): void {
    try {
      this.stage().write(path, (name, isNew) => {
        const file = openSync(name, isNew ? 'w' : 'r+');
        try {
          for (let done = 0; done < bytes.length;)
            done += writeSync(file, bytes, done, bytes.length - done, position + done);
        } finally {
          closeSync(file);
        }
      });
    } catch (error) {
      throw this.errorFor(error);
    }
  }

  /** Removes what has not been published, and any folders that were made for it. */
  discard(): void {
    const { staging, made } = this;
    staging?.remove();
    this.staging = null;
    this.made = undefined;
    if (made === undefined) return;
    const outside = dirname(toNamespacedPath(made));
    let folder = toNamespacedPath(this.root);
    for (; folder !== outside && readdirSync(folder).length === 0; folder = dirname(folder))
      rmdirSync(folder);
  }

  /** Synchronous, so that no signal can come between two of its steps. */
  publish(): void {
    const { staging, failure, root } = this;
    this.failure = null;
    if (failure) throw failure;
    if (!staging) return;
    // It is read again, since another command may have written here meanwhile.
    const record = new FolderRecord(this.name);
    this.checkOwnership(record);
    const written = [...staging.paths];
    const stale = record.paths.filter(
      (path) => this.options.replaces?.test(path) && !staging.paths.has(path),
    );
    try {
      for (const path of written) record.add(path, join(staging.folder, path));
      staging.write(RECORD_NAME, (file) => writeFileSync(file, JSON.stringify(record)));
      for (const path of [RECORD_NAME, ...written]) {
        mkdirSync(dirname(join(root, path)), { recursive: true });
        renameSync(join(staging.folder, path), join(root, path));
      }
      this.discard();
      for (const path of stale) if (record.isOwn(path)) removeWithin(root, path);
    } catch (error) {
      throw this.errorFor(error);
    }
    clearAbandoned(root);
  }

  private stage(): Staging {
    this.made ??= mkdirSync(this.root, { recursive: true });
    return (this.staging ??= new Staging(this.root));
  }

  private errorFor(cause: unknown): Error {
    return new Error(`The files could not be written to "${this.name}": ${causeOf(cause)}.`, { cause });
  }

  private checkOwnership(record: FolderRecord): void {
    for (const path of this.paths) {
      if (lstatSync(join(this.root, path), { throwIfNoEntry: false }) && !record.isOwn(path)) {
        throw new InputError(
          `"${join(this.name, path)}" is in the way, and is not as a capture left it. Move it, or choose another --out.`,
        );
      }
    }
    const { report: command } = this.options;
    if (!command || !record.isOwn(REPORT)) return;
    const earlier = JSON.parse(readFileSync(join(this.root, REPORT), 'utf8')) as object;
    if (!(REPORT_FIELDS[command] in earlier)) {
      const other = command === 'doctor' ? 'capture' : 'doctor';
      throw new InputError(
        `"${this.name}" holds a report of ${other}, which ${command} would replace. Choose another --out.`,
      );
    }
  }
}

/** Only a real write tells: permission bits say nothing of Windows's access lists, or of a full disk. */
function checkWritable(folder: string): void {
  let nearest = folder;
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (existsSync(nearest) && !statSync(nearest).isDirectory())
    throw new InputError(`"${nearest}" is a file, but --out needs a folder there.`);
  try {
    new Staging(nearest).remove();
  } catch (error) {
    throw new InputError(`Nothing can be written to "${folder}": ${causeOf(error)}. Choose another --out.`);
  }
}
