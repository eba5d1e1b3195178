import {
  Box3,
  Frustum,
  Matrix4,
  Object3D,
  Sphere,
  type BatchedMesh,
  type BufferGeometry,
  type Camera,
  type InstancedBufferGeometry,
  type InstancedMesh,
  type Material,
  type RenderItem,
  type SkinnedMesh,
  type Sprite,
} from 'three';
import type { Bounds } from './Bounds.js';
import type { Extent, Survey } from './Strategy.js';

/** An instanced mesh with no more instances than this is also measured one instance at a time. */
const FEW_INSTANCES = 256;
/** Near, far, radius, middle, and 1 if certain. */
const FIELDS = 5;

const matrix = new Matrix4();
const box = new Box3();
const sphere = new Sphere();

/** Measures what a frame draws along its view axis, in float64. */
export class Surveyor implements Survey {
  private readonly extent: Extent = { near: 0, far: 0, radius: 0, certain: true };
  private readonly frustum = new Frustum();
  /** The row of projection × view that gives the distance. */
  private readonly axis = new Float64Array(4);
  private lists: readonly (readonly RenderItem[])[] = [];
  private override: Material | null = null;
  /** What is drawn with a depth test, in the order of drawing, and FIELDS numbers for each. */
  private readonly items: RenderItem[] = [];
  private values = new Float64Array(64 * FIELDS);
  private count = -1;
  private middle = 0;
  /** The item that is expected to be drawn next. */
  private next = 0;
  /** The middles of objects whose bounds are not certain. */
  private readonly doubtful = new Set<number>();

  constructor(
    private readonly bounds: Bounds,
    private readonly keepsBounds: (material: Material) => boolean,
  ) {}

  begin(lists: readonly (readonly RenderItem[])[], override: Material | null, camera: Camera): void {
    const e = matrix.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse).elements;
    for (let i = 0; i < 4; i++) this.axis[i] = e[4 * i + 3];
    this.frustum.setFromProjectionMatrix(matrix);
    // Only its sides: the far plane may have lost its digits.
    this.frustum.planes[4].copy(this.frustum.planes[5]);
    this.lists = lists;
    this.override = override;
    this.count = -1;
  }

  eachInView(visit: (extent: Readonly<Extent>) => void): void {
    this.measureAll();
    for (let i = 0; i < this.count; i++) {
      const { object, geometry } = this.items[i];
      if (
        !object.frustumCulled &&
        !this.isInView(this.boxOf(object, geometry as BufferGeometry), object.matrixWorld)
      )
        continue;
      visit(this.recall(i));
      const mesh = object as InstancedMesh;
      for (let k = 0; mesh.isInstancedMesh && mesh.count <= FEW_INSTANCES && k < mesh.count; k++) {
        const one = this.bounds.ofGeometry(mesh.geometry).box;
        matrix.fromArray(mesh.instanceMatrix.array, 16 * k).premultiply(mesh.matrixWorld);
        if (this.isInView(one, matrix)) visit(this.project(one, matrix, object));
      }
    }
  }

  everyDrawn(test: (extent: Readonly<Extent>) => boolean): boolean {
    this.measureAll();
    for (let i = 0; i < this.count; i++) if (!test(this.recall(i))) return false;
    return true;
  }

  /** The result is overwritten by the next call. */
  measure(object: Object3D, geometry: BufferGeometry, material: Material): Readonly<Extent> {
    this.measureAll();
    // A two-sided transparent object is drawn twice running, and glass has the opaque ones drawn all over again.
    for (let tried = 0, i = this.next; tried < this.count; tried++) {
      const item = this.items[i];
      if (item.object === object && item.geometry === geometry && this.materialOf(item) === material) {
        this.next = (i + 1) % this.count;
        return this.recall(i);
      }
      i = tried === 0 ? (i + this.count - 1) % this.count : (this.next + tried) % this.count;
    }
    // A callback is drawing something of its own.
    return Object.assign(this.project(this.boxOf(object, geometry), object.matrixWorld, object), {
      certain: false,
    });
  }

  private measureAll(): void {
    if (this.count >= 0) return;
    const { items, doubtful } = this;
    let count = (this.next = 0);
    const needed = FIELDS * this.lists.reduce((sum, list) => sum + list.length, 0);
    if (this.values.length < needed) this.values = new Float64Array(2 * needed);
    const { values } = this;
    let certain = 0;
    for (const list of this.lists) {
      for (let i = 0; i < list.length; i++) {
        const { object, geometry } = list[i] as RenderItem & { geometry: BufferGeometry };
        const material = this.materialOf(list[i]);
        if (!material.depthTest) continue;
        const { near, far, radius } = this.project(this.boxOf(object, geometry), object.matrixWorld, object);
        const at = FIELDS * count;
        items[count++] = list[i];
        values[at] = near;
        values[at + 1] = far;
        values[at + 2] = radius;
        values[at + 3] = this.middle;
        certain += values[at + 4] = far >= near && this.isCertain(object, geometry, material) ? 1 : 0;
      }
    }
    this.count = items.length = count;
    if (certain === 0 || certain === count) return;
    // Objects with one middle are all as uncertain as any: a pre-pass and its twin must take one way through the GPU.
    for (let at = 0; at < FIELDS * count; at += FIELDS) if (!values[at + 4]) doubtful.add(values[at + 3]);
    for (let at = 0; at < FIELDS * count; at += FIELDS) if (doubtful.has(values[at + 3])) values[at + 4] = 0;
    doubtful.clear();
  }

  private recall(item: number): Extent {
    const { extent, values } = this;
    extent.near = values[FIELDS * item];
    extent.far = values[FIELDS * item + 1];
    extent.radius = values[FIELDS * item + 2];
    extent.certain = values[FIELDS * item + 4] === 1;
    return extent;
  }

  private materialOf({ material }: RenderItem): Material {
    return this.override && material.allowOverride !== false ? this.override : material;
  }

  private isCertain(object: Object3D, geometry: BufferGeometry, material: Material): boolean {
    return (
      this.keepsBounds(material) &&
      object.onBeforeRender === Object3D.prototype.onBeforeRender &&
      !(object as SkinnedMesh).isSkinnedMesh &&
      !(object as BatchedMesh).isBatchedMesh &&
      !geometry.morphAttributes.position &&
      this.bounds.of(object, geometry).isExact
    );
  }

  /** Where three.js's own bounds know of more than the positions do, they are the better hint. */
  private boxOf(object: Object3D, geometry: BufferGeometry): Box3 {
    const { isSkinnedMesh, isBatchedMesh, boundingSphere } = object as SkinnedMesh & BatchedMesh;
    if ((isSkinnedMesh || isBatchedMesh) && boundingSphere) return boundingSphere.getBoundingBox(box);
    if ((geometry as InstancedBufferGeometry).isInstancedBufferGeometry && geometry.boundingSphere)
      return geometry.boundingSphere.getBoundingBox(box);
    return this.bounds.of(object, geometry).box;
  }

  private isInView(own: Box3, toWorld: Matrix4): boolean {
    return this.frustum.intersectsSphere(own.getBoundingSphere(sphere).applyMatrix4(toWorld));
  }

  private project({ min, max }: Box3, { elements: m }: Matrix4, object: Object3D): Extent {
    const { extent, axis } = this;
    const alongX = axis[0] * m[0] + axis[1] * m[1] + axis[2] * m[2];
    const alongY = axis[0] * m[4] + axis[1] * m[5] + axis[2] * m[6];
    const alongZ = axis[0] * m[8] + axis[1] * m[9] + axis[2] * m[10];
    const origin = axis[0] * m[12] + axis[1] * m[13] + axis[2] * m[14] + axis[3];
    const x = (max.x - min.x) / 2;
    const y = (max.y - min.y) / 2;
    const z = (max.z - min.z) / 2;
    const toX = alongX * (min.x + x);
    const toY = alongY * (min.y + y);
    const toZ = alongZ * (min.z + z);
    // A sprite faces the eye, whatever its matrix says.
    const isFlat = (object as Sprite).isSprite === true;
    const half = isFlat ? 0 : Math.abs(alongX) * x + Math.abs(alongY) * y + Math.abs(alongZ) * z;
    this.middle = isFlat ? origin : origin + toX + toY + toZ;
    // The GPU's float32 moves a vertex in proportion to its distance from the object's origin.
    const slack = 1e-6 * (half + Math.abs(toX) + Math.abs(toY) + Math.abs(toZ)) + 1e-12 * Math.abs(origin);
    extent.near = this.middle - half - slack;
    extent.far = this.middle + half + slack;
    extent.radius = Math.sqrt((x * x + y * y + z * z) * (m[0] * m[0] + m[1] * m[1] + m[2] * m[2]));
    return extent;
  }
}
