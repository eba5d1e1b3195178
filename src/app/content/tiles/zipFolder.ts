import {
  BlobReader,
  ERR_UNSAFE_FILENAME,
  ZipReader,
  type Entry,
  type FileEntry,
} from '@zip.js/zip.js/lib/zip-core-native.js';
import { InputError } from '../../../common/InputError.js';
import { MAX_FILE_BYTES, MEGABYTE, tooLarge, type Bytes } from './bytes.js';
import { listedFolder, type Folder } from './Folder.js';

const MAX_UNPACKED_BYTES = 2048 * MEGABYTE;
const MAX_FILES = 200000;
/** Stored, deflated, and deflated by Windows for large files. */
const METHODS = [0, 8, 9];

function unpacking(entry: FileEntry): ReadableStream<Bytes> {
  let fail: (error: unknown) => void;
  const { readable, writable } = new TransformStream<Bytes, Bytes>({
    start: (controller) => void (fail = (error) => controller.error(error)),
  });
  entry.getData(writable, { useWebWorkers: false, checkSignature: true }).catch((error) => fail(error));
  return readable;
}

function check(name: string, entry: Entry, files: number, bytes: number): void {
  if (entry.encrypted) throw new InputError(`"${name}" needs a password. Unpack it, and give its folder.`);
  if (!METHODS.includes(entry.compressionMethod))
    throw new InputError(
      `"${name}" is packed by a method other than Deflate. Unpack it, and give its folder.`,
    );
  if (entry.uncompressedSize > MAX_FILE_BYTES)
    throw new InputError(`"${name}" unpacks past a limit: ${tooLarge(entry.filename).message}`);
  if (bytes > MAX_UNPACKED_BYTES || files > MAX_FILES) {
    throw new InputError(
      `"${name}" unpacks past the limit for a zip: ${MAX_UNPACKED_BYTES / MEGABYTE} MB and ` +
        `${MAX_FILES.toLocaleString('en-US')} files. Unpack it, and give its folder.`,
    );
  }
}

/** A zip, of which only the list is read now. A file that lies about its size is stopped as it is unpacked. */
export async function zipFolder(name: string, zip: Blob): Promise<Folder> {
  const files = new Map<string, () => ReadableStream<Bytes>>();
  let bytes = 0;
  try {
    for await (const entry of new ZipReader(new BlobReader(zip)).getEntriesGenerator()) {
      if (entry.directory) continue;
      check(name, entry, files.size + 1, (bytes += entry.uncompressedSize));
      files.set(entry.filename.replaceAll('\\', '/').replace(/^\.\//, ''), () => unpacking(entry));
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    if ((error as Error).message === ERR_UNSAFE_FILENAME)
      throw new InputError(`"${name}" holds a file whose path leads outside the zip, so it was not opened.`);
    throw new InputError(`"${name}" is truncated, damaged, or not a zip (${(error as Error).message}).`);
  }
  return listedFolder(files);
}
