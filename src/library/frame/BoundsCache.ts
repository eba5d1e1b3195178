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
const MAX_PER_FRAME = 4096;
const SAMPLE_SIZE = 256;

const point = new Vector3();
const instanceMatrix = new Matrix4();
const instanceBox = new Box3();

/** The box around the items of one attribute: vertices, or instances. */
export class CachedBounds {
  readonly box = new Box3();
  /** False for a sample, and where the data could not be read. */
  isExact = false;
  /** What was measured, and in which frame. */
  attribute: object | null = null;
  version = 0;
  count = 0;
  frame = 0;

  /** A sample is replaced by the whole once its data has stood still for a frame. */
  isCurrent(attribute: object, version: number, count: number, frame: number): boolean {
    return this.isOf(attribute, version, count) && (this.isExact || this.frame === frame);
  }

  /** Empties the box. Returns the stride at which the items must be added to it. */
  restart(attribute: object, version: number, count: number, frame: number): number {
    const hasJustChanged = this.attribute !== null && !this.isOf(attribute, version, count);
    this.isExact = !hasJustChanged || count <= MAX_PER_FRAME;
    this.attribute = attribute;
    this.version = version;
    this.count = count;
    this.frame = frame;
    this.box.makeEmpty();
    return this.isExact ? 1 : Math.ceil(count / SAMPLE_SIZE);
  }

  private isOf(attribute: object, version: number, count: number): boolean {
    return this.attribute === attribute && this.version === version && this.count === count;
  }
}

/** Boxes around geometries and instanced meshes. three.js's own may be stale, so these follow the data's versions. */
export class BoundsCache {
  private frame = 0;
  private readonly cache = new WeakMap<object, CachedBounds>();
  /** Each object is asked about twice running, and neighbours often share a geometry. */
  private lastGeometry: BufferGeometry | null = null;
  private lastBounds!: CachedBounds;

  nextFrame(): void {
    this.frame++;
    this.lastGeometry = null;
  }

  /** In the object's own coordinates. */
  of(object: Object3D, geometry: BufferGeometry): CachedBounds {
    const one = this.ofGeometry(geometry);
    return (object as InstancedMesh).isInstancedMesh ? this.ofInstances(object as InstancedMesh, one) : one;
  }

  ofGeometry(geometry: BufferGeometry): CachedBounds {
    if (geometry !== this.lastGeometry) {
      this.lastGeometry = geometry;
      this.lastBounds = this.entryFor(geometry);
      this.updateVertexBounds(this.lastBounds, geometry);
    }
    return this.lastBounds;
  }

  private updateVertexBounds(bounds: CachedBounds, geometry: BufferGeometry): void {
    const position = geometry.attributes.position as BufferAttribute | undefined;
    // An attribute may have dropped its array after upload, or never had one.
    if (!position?.array) {
      if (!bounds.attribute) geometry.boundingSphere?.getBoundingBox(bounds.box);
      return;
    }
    const version = (position as unknown as InterleavedBufferAttribute).data?.version ?? position.version;
    if (bounds.isCurrent(position, version, position.count, this.frame)) return;
    const stride = bounds.restart(position, version, position.count, this.frame);
    for (let i = 0; i < position.count; i += stride) {
      const z = position.itemSize > 2 ? position.getZ(i) : 0;
      bounds.box.expandByPoint(point.set(position.getX(i), position.getY(i), z));
    }
  }

  private ofInstances(mesh: InstancedMesh, one: CachedBounds): CachedBounds {
    const { instanceMatrix: matrices, count } = mesh;
    const bounds = this.entryFor(mesh);
    // The sum grows whenever the matrices or the geometry's box change.
    const version = matrices.version + one.version + one.frame;
    if (!bounds.isCurrent(matrices, version, count, this.frame)) {
      const stride = bounds.restart(matrices, version, count, this.frame);
      for (let i = 0; i < count; i += stride)
        bounds.box.union(
          instanceBox.copy(one.box).applyMatrix4(instanceMatrix.fromArray(matrices.array, 16 * i)),
        );
    }
    bounds.isExact &&= one.isExact;
    return bounds;
  }

  private entryFor(key: object): CachedBounds {
    let bounds = this.cache.get(key);
    if (!bounds) this.cache.set(key, (bounds = new CachedBounds()));
    return bounds;
  }
}
