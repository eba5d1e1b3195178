import { InputError } from '../../../common/InputError.js';

export type Bytes = Uint8Array<ArrayBuffer>;

export const MEGABYTE = 2 ** 20;
export const MAX_FILE_BYTES = 256 * MEGABYTE;

/** A b3dm, i3dm, pnts or cmpt starts with its magic, its version and its length. */
export const COMMON_HEADER_BYTES = 12;

export const tooLarge = (name: string) =>
  new InputError(
    `"${name}" comes to over ${MAX_FILE_BYTES / MEGABYTE} MB, the limit for one file of a tileset.`,
  );

/** Enough to tell a file from a few others: its length and its FNV-1a hash. */
export function digestOf(bytes: Bytes): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return `${bytes.length} ${hash}`;
}

async function drain(name: string, stream: ReadableStream<Bytes>, onChunk?: () => void): Promise<Bytes> {
  const reader = stream.getReader();
  const chunks: Bytes[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    onChunk?.();
    chunks.push(next.value);
    if ((size += next.value.length) <= MAX_FILE_BYTES) continue;
    reader.cancel().catch(() => {});
    throw tooLarge(name);
  }
  const bytes = new Uint8Array(size);
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

/** A whole file, unpacked if it is gzipped, whatever its name or its server says. */
export async function bytesOf(
  name: string,
  stream: ReadableStream<Bytes>,
  onChunk?: () => void,
): Promise<Bytes> {
  const bytes = await drain(name, stream, onChunk);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return await drain(
      name,
      new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')),
      onChunk,
    );
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`"${name}" is gzipped, but truncated or damaged.`);
  }
}
