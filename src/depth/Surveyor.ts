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
  /** The middles of objects whose bounds are not certain; null until they are needed. */
  private doubtful: Set<number> | null = null;
  private middle = 0;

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
    this.doubtful = null;
  }

  eachInView(visit: (extent: Readonly<Extent>) => void): void {
    for (const list of this.lists) {
      for (let i = 0; i < list.length; i++) {
        const { object, geometry } = list[i];
        if (!this.materialOf(list[i]).depthTest) continue;
        const own = this.boxOf(object, geometry as BufferGeometry);
        if (!object.frustumCulled && !this.isInView(own, object.matrixWorld)) continue;
        visit(this.project(own, object.matrixWorld, object));
        const mesh = object as InstancedMesh;
        for (let k = 0; mesh.isInstancedMesh && mesh.count <= FEW_INSTANCES && k < mesh.count; k++) {
          const one = this.bounds.ofGeometry(mesh.geometry).box;
          matrix.fromArray(mesh.instanceMatrix.array, 16 * k).premultiply(mesh.matrixWorld);
          if (this.isInView(one, matrix)) visit(this.project(one, matrix, object));
        }
      }
    }
  }

  everyDrawn(test: (extent: Readonly<Extent>) => boolean): boolean {
    return this.lists.every((list) =>
      list.every((item) => {
        const material = this.materialOf(item);
        return (
          !material.depthTest || test(this.measure(item.object, item.geometry as BufferGeometry, material))
        );
      }),
    );
  }

  /**
   * The result is overwritten by the next call. Objects with the same middle are all as uncertain as any
   * of them: a pre-pass and its twin must take one way through the GPU to get one depth.
   */
  measure(object: Object3D, geometry: BufferGeometry, material: Material): Readonly<Extent> {
    const doubtful = this.isCertain(object, geometry, material)
      ? (this.doubtful ??= this.findDoubtful())
      : null;
    const extent = this.project(this.boxOf(object, geometry), object.matrixWorld, object);
    extent.certain =
      doubtful !== null && extent.far >= extent.near && !(doubtful.size > 0 && doubtful.has(this.middle));
    return extent;
  }

  private findDoubtful(): Set<number> {
    const middles = new Set<number>();
    for (const list of this.lists) {
      for (let i = 0; i < list.length; i++) {
        const { object, geometry } = list[i] as RenderItem & { geometry: BufferGeometry };
        const material = this.materialOf(list[i]);
        if (!material.depthTest || this.isCertain(object, geometry, material)) continue;
        this.project(this.boxOf(object, geometry), object.matrixWorld, object);
        middles.add(this.middle);
      }
    }
    return middles;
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
