import {
  BufferAttribute,
  Color,
  Group,
  LoadingManager,
  Points,
  SRGBColorSpace,
  type Loader,
  type PointsMaterial,
} from 'three';
import { InputError } from '../../precision/InputError.js';
import { centreOf } from '../model/adapt.js';
import type { Piece } from '../model/freeze.js';
import { noticesIn } from '../model/gltf.js';
import type { GltfReader } from '../model/GltfReader.js';
import { checkLength, checkWhole, magicOf, readManifest } from '../model/manifest.js';
import { inherit } from './address.js';
import type { Bytes } from './bytes.js';
import type { Fetched, Source } from './Source.js';

/** What is needed to read one tile's content, and where to tell what is found on the way. */
export interface Errand {
  readonly url: URL;
  readonly source: Source;
  readonly reader: GltfReader;
  readonly signal: AbortSignal;
  readonly credits: string[];
  onNote(note: string): void;
  onFault(fault: string): void;
}

const WRAPPERS = ['b3dm', 'i3dm', 'pnts', 'cmpt'];
const POINT_PIXELS = 2;
const TO_LINEAR = Uint16Array.from({ length: 256 }, (_, i) => 65535 * new Color(i << 16).r);
/** Marks the address of an i3dm's model, where the model itself is expected. */
const ELSEWHERE = 'at: ';

/** The kind of content, as the reader's extension for it. Throws if it is none, or is cut short. */
export function kindOf(name: string, bytes: Bytes, isJson: boolean): string {
  const magic = magicOf(bytes);
  if (isJson || magic === 'glTF') return 'gltf';
  if (bytes.length === 0) throw new InputError(`"${name}" is empty.`);
  if (!WRAPPERS.includes(magic))
    throw new InputError(`"${name}" is not a b3dm, i3dm, pnts, cmpt or glTF tile.`);
  checkWhole(name, bytes, 12);
  return magic;
}

async function readGltf(errand: Errand, { bytes, url }: Fetched): Promise<{ scene: Group }> {
  const { source, signal } = errand;
  const name = source.nameOf(url);
  const { json, references } = readManifest(name, bytes, true);
  const found = new Map<string, Blob>();
  for (const reference of references.filter(({ isUsed }) => isUsed)) {
    try {
      const file = await source.read(inherit(reference.uri, url), signal);
      checkLength({ ...reference, path: source.nameOf(file.url) }, file.bytes.length);
      found.set(reference.uri, new Blob([file.bytes]));
    } catch (error) {
      if (reference.kind === 'buffer' || !(error instanceof InputError)) throw error;
      errand.onFault(error.message);
    }
  }
  const { scene, notes } = await errand.reader.read({ name, bytes, json, found });
  notes.forEach(errand.onNote);
  errand.credits.push(...noticesIn(json.asset?.copyright));
  // The reader turns the scene from y up to z up, but not its position.
  const [x, y, z] = centreOf(json);
  scene.position.set(x, -z, y);
  return { scene };
}

/** Has the reader's loaders get their glTF, and all that it refers to, through the tileset's source. */
export function managerFor(errand: Errand): LoadingManager {
  const { source, signal, url } = errand;
  const parseAsync = async (buffer: ArrayBuffer) => {
    const bytes = new Uint8Array(buffer);
    if (magicOf(bytes) !== ELSEWHERE) return readGltf(errand, { bytes, url });
    const address = new TextDecoder().decode(bytes.subarray(ELSEWHERE.length));
    return readGltf(errand, await source.read(inherit(address, url), signal));
  };
  const gltf = {
    parseAsync,
    parse: (buffer: ArrayBuffer, _path: string, onLoad: (model: unknown) => void, onError: () => void) =>
      parseAsync(buffer).then(onLoad).catch(onError),
    setWithCredentials() {},
    setRequestHeader() {},
  };
  return (
    new LoadingManager()
      .addHandler(/\.gltf$/, gltf as unknown as Loader)
      .addHandler(/\.drc$/, errand.reader.draco)
      // The i3dm loader fetches an outside model by itself. This way it fetches only that model's address.
      .setURLModifier((address) => `data:,${encodeURIComponent(ELSEWHERE + address)}`)
  );
}

/** The reader leaves the points of a pnts a metre wide, and their sRGB colours as if they were linear. */
export function mendPoints(piece: Piece): void {
  if (!(piece instanceof Points)) return;
  const material = piece.material as PointsMaterial;
  const isFromPnts = material.sizeAttenuation;
  Object.assign(material, { size: POINT_PIXELS, sizeAttenuation: false });
  if (!isFromPnts) return;
  const { r, g, b } = material.color;
  if (Math.max(r, g, b) > 1) material.color.setRGB(r / 255, g / 255, b / 255, SRGBColorSpace);
  const { color } = (piece as Piece).geometry.attributes;
  if (!(color?.array instanceof Uint8Array)) return;
  const { count, itemSize } = color;
  const linear = new Uint16Array(count * itemSize);
  let isOpaque = true;
  for (let at = 0; at < linear.length; at++) {
    const channel = at % itemSize;
    const byte = Math.round(255 * color.getComponent((at - channel) / itemSize, channel));
    linear[at] = channel === 3 ? 257 * byte : TO_LINEAR[byte];
    isOpaque &&= channel < 3 || byte === 255;
  }
  piece.geometry.setAttribute('color', new BufferAttribute(linear, itemSize, true));
  if (isOpaque) Object.assign(material, { transparent: false, depthWrite: true });
}
