import { InputError } from '../../../common/InputError.js';
import { magicOf } from '../model/manifest.js';
import type { Bytes } from './bytes.js';
import { jsonIn } from './document.js';

/* 3d-tiles-renderer takes only binary subtrees, fetches their buffers by itself, and shows only one content. */

interface Availability {
  constant?: number;
}

interface SubtreeJson {
  buffers?: { uri?: string }[];
  bufferViews?: { buffer: number; byteOffset?: number; byteLength: number }[];
  tileAvailability?: Availability;
  contentAvailability?: Availability | Availability[];
  childSubtreeAvailability?: Availability;
}

const HEADER_BYTES = 24;
const NONE = { constant: 0 };

function pack(json: SubtreeJson, buffers: Bytes[]): Promise<ArrayBuffer> {
  const text = new TextEncoder().encode(JSON.stringify(json));
  const header = Uint32Array.of(1, text.length, 0, new Blob(buffers).size, 0);
  return new Blob(['subt', header, text, ...buffers]).arrayBuffer();
}

/** Stands in for a subtree that could not be read. */
export const emptySubtree = () =>
  pack({ tileAvailability: NONE, contentAvailability: NONE, childSubtreeAvailability: NONE }, []);

/** Any subtree, as a binary one that holds its own buffers and tells of one content. */
export async function packSubtree(
  name: string,
  bytes: Bytes,
  contentIndex: number,
  read: (uri: string) => Promise<Bytes>,
): Promise<ArrayBuffer> {
  const isBinary = magicOf(bytes) === 'subt' && bytes.length >= HEADER_BYTES;
  const end = isBinary ? HEADER_BYTES + new DataView(bytes.buffer).getUint32(8, true) : bytes.length;
  const json: SubtreeJson | undefined = jsonIn(name, bytes.subarray(isBinary ? HEADER_BYTES : 0, end));
  const damaged = new InputError(`"${name}" is truncated, damaged, or not a subtree.`);
  if (!json?.tileAvailability || !json.childSubtreeAvailability) throw damaged;
  const buffers = await Promise.all(
    (json.buffers ?? []).map(({ uri }) => (uri ? read(uri) : bytes.subarray(end))),
  );
  const bufferViews = (json.bufferViews ?? []).map(({ buffer, byteOffset = 0, byteLength }) => {
    if (!(byteOffset + byteLength <= buffers[buffer]?.length)) throw damaged;
    const before = buffers.slice(0, buffer).reduce((sum, { length }) => sum + length, 0);
    return { buffer: 0, byteOffset: before + byteOffset, byteLength };
  });
  const contentAvailability = [json.contentAvailability].flat()[contentIndex] ?? NONE;
  return pack({ ...json, buffers: [{}], bufferViews, contentAvailability }, buffers);
}
