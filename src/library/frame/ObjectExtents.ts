import {
  Box3,
  Frustum,
  Matrix4,
  Sphere,
  Vector4,
  type BatchedMesh,
  type BufferGeometry,
  type Camera,
  type InstancedBufferGeometry,
  type InstancedMesh,
  type Material,
  type Object3D,
  type SkinnedMesh,
  type Sprite,
} from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import type { Projection } from '../Projection.js';
import { staysInBounds } from '../shaders/staysInBounds.js';
import type { Extent, Extents } from '../Strategy.js';
import { isInUse } from '../three/callbacks.js';
import type { DrawCall } from '../three/DrawCall.js';
import type { Item, RenderItems } from '../three/RenderItems.js';
import type { BoundsCache } from './BoundsCache.js';

/** An instanced mesh with no more instances than this is also measured one instance at a time. */
const FEW_INSTANCES = 256;
/** Room for the GPU's rounding: float32 of a vertex's offset from its object's origin, and float64 of that origin. */
const SLACK = { offset: 1e-6, origin: 1e-12 };
/** The places of two planes in a Frustum. */
const [FAR_PLANE, NEAR_PLANE] = [4, 5];

const matrix = new Matrix4();
const box = new Box3();
const sphere = new Sphere();

class Measurement implements Extent {
  near = 0;
  far = 0;
  middle = 0;
  radius = 0;
  isReliable = false;
  item!: Item;

  /** `index` is its place in the order of drawing. */
  constructor(readonly index: number) {}
}

/** Measures where a frame's objects lie along its view axis, in float64. */
export class ObjectExtents implements Extents {
  private items!: RenderItems;
  private readonly frustum = new Frustum();
  /** The row that gives the distance. */
  private readonly axis = new Vector4();
  /** One for each item with a depth test, in the order of drawing. The objects are used again in the next frame. */
  private readonly measurements: Measurement[] = [];
  private isMeasured = false;
  private next = 0;
  private objects: Map<Object3D, Measurement[]> | null = null;
  /** For what is not in that list. */
  private readonly scratch = new Measurement(-1);

  constructor(private readonly bounds: BoundsCache) {}

  reset(items: RenderItems, camera: Camera, { kind }: Projection): void {
    const e = matrix.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse).elements;
    const view = camera.matrixWorldInverse.elements;
    if (kind === 'orthographic') this.axis.set(view[2], view[6], view[10], view[14]).negate();
    else this.axis.set(e[3], e[7], e[11], e[15]);
    const { planes } = this.frustum.setFromProjectionMatrix(matrix);
    // The far plane may have lost its digits, so it is not used.
    planes[FAR_PLANE].copy(planes[NEAR_PLANE]);
    this.items = items;
    this.isMeasured = false;
  }

  eachInView(visit: (extent: Readonly<Extent>) => void): void {
    for (const measurement of this.measureAll()) {
      const { object, geometry } = measurement.item;
      // three.js has culled the others already.
      if (!object.frustumCulled && !this.isInView(this.boxOf(object, geometry), object.matrixWorld)) continue;
      visit(measurement);
      const mesh = object as InstancedMesh;
      if (mesh.isInstancedMesh && mesh.count <= FEW_INSTANCES) this.eachInstanceInView(mesh, visit);
    }
  }

  every(test: (extent: Readonly<Extent>) => boolean): boolean {
    return this.measureAll().every(test);
  }

  /** The extent of what three.js is drawing now. */
  of(call: DrawCall): Readonly<Extent> {
    // It is nearly always the next in the list, unless it shares a plane.
    const measurements = this.measureAll();
    const next = measurements[this.next];
    const found = next && this.isOf(next, call) ? next : this.findOutOfOrder(call);
    if (found) {
      this.next = found.index + 1;
      return found;
    }
    // A callback is drawing something of its own.
    const { object, geometry } = call;
    return this.measure(this.boxOf(object, geometry), object.matrixWorld, object, this.scratch);
  }

  private isOf({ item }: Measurement, { object, geometry, material }: DrawCall): boolean {
    return item.object === object && item.geometry === geometry && this.items.materialOf(item) === material;
  }

  private findOutOfOrder(call: DrawCall): Measurement | undefined {
    // A two-sided transparent object is drawn twice running.
    const last = this.measurements[this.next - 1];
    if (last && this.isOf(last, call)) return last;
    return this.byObject()
      .get(call.object)
      ?.find((each) => this.isOf(each, call));
  }

  private measureAll(): readonly Measurement[] {
    const { measurements } = this;
    if (this.isMeasured) return measurements;
    let count = 0;
    let reliableCount = 0;
    for (const list of this.items.lists) {
      for (const item of list) {
        const { object, geometry } = item;
        const material = this.items.materialOf(item);
        if (!material.depthTest) continue;
        const result = (measurements[count] ??= new Measurement(count));
        count++;
        this.measure(this.boxOf(object, geometry), object.matrixWorld, object, result);
        result.item = item;
        result.isReliable = result.far >= result.near && this.hasTrueBounds(object, geometry, material);
        if (result.isReliable) reliableCount++;
      }
    }
    measurements.length = count;
    if (reliableCount > 0 && reliableCount < count) this.shareUnreliability();
    this.isMeasured = true;
    this.next = 0;
    this.objects = null;
    return measurements;
  }

  private byObject(): Map<Object3D, Measurement[]> {
    if (this.objects) return this.objects;
    const objects = new Map<Object3D, Measurement[]>();
    for (const each of this.measurements) getOrAdd(objects, each.item.object, () => []).push(each);
    return (this.objects = objects);
  }

  /**
   * An object and its depth pre-pass must get the same depth to the last bit, and so the same patch. They have
   * the same middle, so if any object there has unreliable bounds, all are taken to.
   */
  private shareUnreliability(): void {
    const middles = new Set<number>();
    for (const { isReliable, middle } of this.measurements) if (!isReliable) middles.add(middle);
    for (const measurement of this.measurements)
      if (middles.has(measurement.middle)) measurement.isReliable = false;
  }

  private eachInstanceInView(mesh: InstancedMesh, visit: (extent: Readonly<Extent>) => void): void {
    const { box: own } = this.bounds.ofGeometry(mesh.geometry);
    for (let i = 0; i < mesh.count; i++) {
      matrix.fromArray(mesh.instanceMatrix.array, 16 * i).premultiply(mesh.matrixWorld);
      if (this.isInView(own, matrix)) visit(this.measure(own, matrix, mesh, this.scratch));
    }
  }

  private hasTrueBounds(object: Object3D, geometry: BufferGeometry, material: Material): boolean {
    return (
      staysInBounds(material) &&
      !isInUse(object.onBeforeRender) &&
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

  /** Projects a box, which `toWorld` places, onto the view axis. */
  private measure({ min, max }: Box3, toWorld: Matrix4, object: Object3D, result: Measurement): Measurement {
    const { axis } = this;
    const m = toWorld.elements;
    // The distance that each of the object's own axes adds, and that of its origin.
    const alongX = axis.x * m[0] + axis.y * m[1] + axis.z * m[2];
    const alongY = axis.x * m[4] + axis.y * m[5] + axis.z * m[6];
    const alongZ = axis.x * m[8] + axis.y * m[9] + axis.z * m[10];
    const origin = axis.x * m[12] + axis.y * m[13] + axis.z * m[14] + axis.w;
    const halfX = (max.x - min.x) / 2;
    const halfY = (max.y - min.y) / 2;
    const halfZ = (max.z - min.z) / 2;
    const centreX = alongX * (min.x + halfX);
    const centreY = alongY * (min.y + halfY);
    const centreZ = alongZ * (min.z + halfZ);
    // A sprite faces the eye, whatever its matrix says.
    const isFlat = (object as Sprite).isSprite === true;
    const half = isFlat ? 0 : Math.abs(alongX) * halfX + Math.abs(alongY) * halfY + Math.abs(alongZ) * halfZ;
    const largestOffset = half + Math.abs(centreX) + Math.abs(centreY) + Math.abs(centreZ);
    const slack = SLACK.offset * largestOffset + SLACK.origin * Math.abs(origin);
    result.middle = isFlat ? origin : origin + centreX + centreY + centreZ;
    result.near = result.middle - half - slack;
    result.far = result.middle + half + slack;
    const scaleSquared = m[0] * m[0] + m[1] * m[1] + m[2] * m[2];
    result.radius = Math.sqrt((halfX * halfX + halfY * halfY + halfZ * halfZ) * scaleSquared);
    return result;
  }
}
