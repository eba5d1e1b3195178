import {
  Box3,
  Vector3,
  type BufferGeometry,
  type Mesh,
  type MeshStandardMaterial,
  type Object3D,
  type Texture,
} from 'three';
import { materialsOf } from '../../library/three/materialsOf.js';
import type { ObjectDetails, PageObject } from '../schema.js';
import { isLine, placeOf } from './sceneGraph.js';

const rounded = (value: number) => Number(value.toPrecision(4));
/** Enough for a place on a planet, without float64's noise. */
const toThousandths = (value: number) => Number(value.toFixed(3));

/** Such as `PlaneGeometry(3, 3)`, or for one that was loaded, its name, its vertices and its size. */
function describeGeometry(geometry: BufferGeometry): string {
  const { type, name, attributes } = geometry;
  const { parameters = {} } = geometry as { parameters?: Record<string, unknown> };
  const sizes = Object.entries(parameters).filter(
    ([key, value]) => typeof value === 'number' && /width$|height$|depth$|radius|^tube$/i.test(key),
  );
  if (sizes.length > 0) return `${type}(${sizes.map(([, value]) => rounded(value as number)).join(', ')})`;
  const box =
    geometry.boundingBox ??
    (attributes.position?.array ? new Box3().setFromBufferAttribute(attributes.position as never) : null);
  const size = box
    ? `, ${new Vector3().subVectors(box.max, box.min).toArray().map(rounded).join(' × ')}`
    : '';
  // A fat line's `position` is only the shape of one segment.
  const { instanceStart, position } = attributes;
  const count = instanceStart ? `${instanceStart.count} segments` : `${position?.count ?? 0} vertices`;
  return `${type}${name ? ` "${name}"` : ''} of ${count}${size}`;
}

/** Its name, or its file's, or else its size. */
function describeTexture({ name, image }: Texture): string {
  const { src, width, height } = (image ?? {}) as Partial<HTMLImageElement>;
  const file = src?.startsWith('http') ? new URL(src).pathname.split('/').at(-1) : '';
  return String(name || file || `an image of ${width}×${height}`);
}

/** Most subclasses, an InstancedMesh among them, keep the `type` of their base. */
const typeOf = (object: Object3D) =>
  ['InstancedMesh', 'BatchedMesh'].find((kind) => `is${kind}` in object) ?? String(object.type);

/** `material` numbers its materials. */
export function describeObject(
  object: Object3D,
  scene: Object3D,
  material: number,
  source: Pick<ObjectDetails, 'source' | 'callers'>,
): PageObject {
  const { geometry, matrixWorld } = object as Mesh;
  const [first] = materialsOf(object) as Partial<MeshStandardMaterial>[];
  const texture =
    first.map ??
    Object.values(first).find(
      (value): value is Texture => (value as Texture | null)?.isTexture === true && value !== first.envMap,
    );
  const details = {
    type: typeOf(object),
    geometry: describeGeometry(geometry),
    colour: first.color?.isColor ? `#${first.color.getHexString()}` : null,
    texture: texture ? describeTexture(texture) : null,
    position: new Vector3().setFromMatrixPosition(matrixWorld).toArray().map(toThousandths),
    ...source,
  };
  return {
    details,
    ...placeOf(object, scene),
    material,
    hasMaterialList: Array.isArray((object as Mesh).material),
    offset: first.polygonOffset ? [first.polygonOffsetFactor ?? 0, first.polygonOffsetUnits ?? 0] : [0, 0],
    isLine: isLine(object),
  };
}
