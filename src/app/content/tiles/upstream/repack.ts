import { InputError } from '../../../../common/InputError.js';
import { magicOf } from '../../model/manifest.js';
import { COMMON_HEADER_BYTES, type Bytes } from '../bytes.js';

/* 3d-tiles-renderer drops a cmpt inside a cmpt, and misreads a b3dm from before version 1.0. These are rewritten as it expects them. */

const CMPT_HEADER_BYTES = 16;
/** In an old header, where a table's length is expected there is text: `glTF`, or the start of JSON. Read as a length, that is at least this. */
const MIN_TEXT_WORD = 0x20202020;
const EMPTY_FEATURE_TABLE = new TextEncoder().encode('{"BATCH_LENGTH":0}  ');

const wordAt = (bytes: Bytes, at: number) =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(at, true);

function tileOf(magic: string, fields: number[], parts: Bytes[]): Bytes {
  let at = COMMON_HEADER_BYTES + 4 * fields.length;
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, at));
  bytes.set(new TextEncoder().encode(magic));
  const view = new DataView(bytes.buffer);
  [1, bytes.length, ...fields].forEach((word, i) => view.setUint32(4 + 4 * i, word, true));
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/**
 * The two old headers end with the count of batches and a batch table's length (20 bytes), or with the two lengths
 * of a batch table and the count (24 bytes). Nothing here reads a batch table, so it is left out.
 */
function withCurrentHeader(b3dm: Bytes): Bytes {
  let modelAt: number;
  if (wordAt(b3dm, 20) >= MIN_TEXT_WORD) modelAt = 20 + wordAt(b3dm, 16);
  else if (wordAt(b3dm, 24) >= MIN_TEXT_WORD) modelAt = 24 + wordAt(b3dm, 12) + wordAt(b3dm, 16);
  else return b3dm;
  return tileOf('b3dm', [EMPTY_FEATURE_TABLE.length, 0, 0, 0], [EMPTY_FEATURE_TABLE, b3dm.subarray(modelAt)]);
}

function* partsOf(name: string, cmpt: Bytes): Generator<Bytes> {
  for (let left = wordAt(cmpt, 12), at = CMPT_HEADER_BYTES; left > 0; left--) {
    const length = at + COMMON_HEADER_BYTES <= cmpt.length ? wordAt(cmpt, at + 8) : 0;
    if (length < COMMON_HEADER_BYTES || at + length > cmpt.length)
      throw new InputError(`"${name}" is damaged: it holds fewer tiles than it says.`);
    const part = cmpt.subarray(at, (at += length));
    const magic = magicOf(part);
    if (magic === 'cmpt') yield* partsOf(name, part);
    else if (magic === 'b3dm') yield withCurrentHeader(part);
    else if (magic === 'i3dm' || magic === 'pnts') yield part;
    else throw new InputError(`"${name}" holds a tile that is not a b3dm, i3dm, pnts or cmpt.`);
  }
}

/** Any other kind of file is returned as it is. */
export function repack(name: string, bytes: Bytes): Bytes {
  const magic = magicOf(bytes);
  if (magic === 'b3dm') return withCurrentHeader(bytes);
  if (magic !== 'cmpt') return bytes;
  const parts = [...partsOf(name, bytes)];
  return tileOf('cmpt', [parts.length], parts);
}
