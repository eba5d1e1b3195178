import { Ellipsoid } from '3d-tiles-renderer/three';
import {
  BufferAttribute,
  Color,
  LoadingManager,
  Mesh,
  Points,
  SRGBColorSpace,
  type Group,
  type Loader,
  type Matrix4,
  type PointsMaterial,
} from 'three';
import type { ModelPrimitive } from '../../bake.js';
import { magicOf } from '../../model/manifest.js';
import type { Bytes } from '../bytes.js';

/* Workarounds for 3d-tiles-renderer's loaders of b3dm, i3dm, pnts and cmpt files. */

/** How those loaders get at the glTF that a tile wraps or refers to. */
export interface GltfAccess {
  readEmbedded(bytes: Bytes): Promise<{ scene: Group }>;
  readExternal(address: string): Promise<{ scene: Group }>;
  readonly draco: Loader;
}

const POINT_PIXELS = 2;
const SRGB_TO_LINEAR = Uint16Array.from({ length: 256 }, (_, i) => 65535 * new Color(i << 16).r);
/** Marks the address of an i3dm's model, where the model itself is expected. */
const ADDRESS_PREFIX = 'at: ';

/** The i3dm loader empties a scene, and then adds a nameless instanced mesh for each of its meshes, in their order. */
function keepNames(scene: Group): void {
  const names: string[] = [];
  scene.traverse((object) => object instanceof Mesh && names.push(object.name));
  scene.addEventListener('childadded', ({ child }) => (child.name = names.shift() ?? ''));
}

/** The loaders would fetch files and decoders by themselves. With this manager they ask `access` instead. */
export function managerFor(access: GltfAccess): LoadingManager {
  const parseAsync = async (buffer: ArrayBuffer) => {
    const bytes = new Uint8Array(buffer);
    const model = await (magicOf(bytes) === ADDRESS_PREFIX
      ? access.readExternal(new TextDecoder().decode(bytes.subarray(ADDRESS_PREFIX.length)))
      : access.readEmbedded(bytes));
    keepNames(model.scene);
    return model;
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
      .addHandler(/\.drc$/, access.draco)
      // The i3dm loader fetches an outside model by itself. This way it fetches only that model's address.
      .setURLModifier((address) => `data:,${encodeURIComponent(ADDRESS_PREFIX + address)}`)
  );
}

/** The library closes a tile's bitmaps along with the tile, even while others use them. Returns what does close this one. */
export function keepOpen(image: unknown): () => void {
  if (!(image instanceof ImageBitmap)) return () => {};
  const close = image.close.bind(image);
  image.close = () => {};
  return close;
}

/** The pnts loader leaves its points a metre wide, and their sRGB colours as if they were linear. */
export function mendPoints(drawable: ModelPrimitive): void {
  if (!(drawable instanceof Points)) return;
  const material = drawable.material as PointsMaterial;
  const isFromPnts = material.sizeAttenuation;
  Object.assign(material, { size: POINT_PIXELS, sizeAttenuation: false });
  if (!isFromPnts) return;
  const { r, g, b } = material.color;
  if (Math.max(r, g, b) > 1) material.color.setRGB(r / 255, g / 255, b / 255, SRGBColorSpace);
  const { color } = (drawable as ModelPrimitive).geometry.attributes;
  if (!(color?.array instanceof Uint8Array)) return;
  const { count, itemSize } = color;
  const linear = new Uint16Array(count * itemSize);
  let isOpaque = true;
  for (let at = 0; at < linear.length; at++) {
    const channel = at % itemSize;
    const byte = Math.round(255 * color.getComponent((at - channel) / itemSize, channel));
    linear[at] = channel === 3 ? 257 * byte : SRGB_TO_LINEAR[byte];
    isOpaque &&= channel < 3 || byte === 255;
  }
  drawable.geometry.setAttribute('color', new BufferAttribute(linear, itemSize, true));
  if (isOpaque) Object.assign(material, { transparent: false, depthWrite: true });
}

// The i3dm loader calls this without a height, which is allowed but prints a warning for every instance.
const { getEastNorthUpFrame } = Ellipsoid.prototype;
Ellipsoid.prototype.getEastNorthUpFrame = function (
  latitude,
  longitude,
  height: number | Matrix4,
  result?: Matrix4,
) {
  return typeof height === 'number'
    ? getEastNorthUpFrame.call(this, latitude, longitude, height, result as Matrix4)
    : getEastNorthUpFrame.call(this, latitude, longitude, 0, height);
};
