import {
  Box3,
  Matrix4,
  Vector3,
  type BufferAttribute,
  type BufferGeometry,
  type InstancedMesh,
  type InterleavedBufferAttribute,
  type Object3D,
} from 'three';

/** Of more vertices or instances than this that have just changed, only a sample is measured. */
const MOST_PER_FRAME = 4096;
const SAMPLE = 256;

export interface Known {
  readonly box: Box3;
  /** False for a sample, and where the data could not be read. */
  isExact: boolean;
  source: object | null;
  version: number;
  count: number;
  /** The frame in which it last changed. */
  changedIn: number;
}

const point = new Vector3();
const instance = new Matrix4();
const moved = new Box3();

/** Boxes around geometries and instanced meshes. three.js's own may be stale, so these follow the data's versions. */
export class Bounds {
  /** Counts frames. */
  frame = 0;
  private last: BufferGeometry | null = null;
  private lastKnown!: Known;
  private lastFrame = -1;
  private readonly cache = new WeakMap<object, Known>();

  of(object: Object3D, geometry: BufferGeometry): Known {
    const own = this.ofGeometry(geometry);
    const mesh = object as InstancedMesh;
    if (!mesh.isInstancedMesh) return own;
    const { instanceMatrix, count } = mesh;
    const all = this.entry(mesh);
    const stride = this.strideFor(
      all,
      instanceMatrix,
      own.version + instanceMatrix.version + own.changedIn,
      count,
    );
    for (let i = 0; stride > 0 && i < count; i += stride)
      all.box.union(moved.copy(own.box).applyMatrix4(instance.fromArray(instanceMatrix.array, 16 * i)));
    all.isExact &&= own.isExact;
    return all;
  }

  ofGeometry(geometry: BufferGeometry): Known {
    if (geometry === this.last && this.lastFrame === this.frame) return this.lastKnown;
    const own = (this.lastKnown = this.entry(geometry));
    this.last = geometry;
    this.lastFrame = this.frame;
    const position = geometry.attributes.position as BufferAttribute | undefined;
    // An attribute may have dropped its array after upload, or never had one.
    if (!position?.array) {
      if (!own.source && geometry.boundingSphere) geometry.boundingSphere.getBoundingBox(own.box);
      return own;
    }
    const version = (position as unknown as InterleavedBufferAttribute).data?.version ?? position.version;
    const stride = this.strideFor(own, position, version, position.count);
    for (let i = 0; stride > 0 && i < position.count; i += stride)
      own.box.expandByPoint(
        point.set(position.getX(i), position.getY(i), position.itemSize > 2 ? position.getZ(i) : 0),
      );
    return own;
  }

  /** 0 if the box still holds. Otherwise it is emptied, and every so many of the items must be added to it. */
  private strideFor(known: Known, source: object, version: number, count: number): number {
    const isSame = known.source === source && known.version === version && known.count === count;
    if (isSame && (known.isExact || known.changedIn === this.frame)) return 0;
    known.isExact = isSame || known.source === null || count <= MOST_PER_FRAME;
    known.source = source;
    known.version = version;
    known.count = count;
    known.changedIn = this.frame;
    known.box.makeEmpty();
    return known.isExact ? 1 : Math.ceil(count / SAMPLE);
  }

  private entry(key: object): Known {
    let known = this.cache.get(key);
    if (!known)
      this.cache.set(
        key,
        (known = { box: new Box3(), isExact: false, source: null, version: 0, count: 0, changedIn: 0 }),
      );
    return known;
  }
}
