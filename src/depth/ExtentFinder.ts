import {
  Box3,
  Frustum,
  Material,
  Matrix4,
  Object3D,
  type BatchedMesh,
  type BufferAttribute,
  type BufferGeometry,
  type Camera,
  type InstancedMesh,
  type InterleavedBufferAttribute,
  type MeshStandardMaterial,
  type ShaderMaterial,
  type SkinnedMesh,
  type Sprite,
} from 'three';
import type { Extent } from './Extent.js';

export type Drawable = Object3D & { geometry: BufferGeometry; material: Material | Material[] };

interface Bounds {
  readonly box: Box3;
  source: object | null;
  version: number;
  count: number;
}

const matrixScratch = new Matrix4();
const instance = new Matrix4();
const boxScratch = new Box3();

/** Whether three.js's own code places the material's vertices, or the material vouches for its own. */
function keepsBounds(material: Material): boolean {
  if (material.userData.staysInBounds === true) return true;
  return (
    !(material as ShaderMaterial).isShaderMaterial &&
    !(material as MeshStandardMaterial).displacementMap &&
    material.onBeforeCompile === Material.prototype.onBeforeCompile
  );
}

/** Measures objects along the view axis, in float64. It keeps its own bounds, so stale ones do no harm. */
export class ExtentFinder {
  private readonly cache = new WeakMap<object, Bounds>();
  private readonly frustum = new Frustum();
  private readonly extent: Extent = { near: 0, far: 0, radius: 0, certain: true };

  /** The result is overwritten by the next call. */
  measure(object: Drawable, camera: Camera): Readonly<Extent> {
    const { extent } = this;
    const { geometry, material } = object;
    const e = matrixScratch.multiplyMatrices(camera.matrixWorldInverse, object.matrixWorld).elements;
    const { min, max } = this.boxOf(object);
    const x = (max.x - min.x) / 2;
    const y = (max.y - min.y) / 2;
    const z = (max.z - min.z) / 2;
    const centre = -(e[2] * (min.x + x) + e[6] * (min.y + y) + e[10] * (min.z + z) + e[14]);
    const isSprite = (object as Sprite).isSprite;
    const scale = matrixScratch.getMaxScaleOnAxis();
    extent.radius = Math.sqrt(x * x + y * y + z * z) * scale;
    // The GPU's float32 moves a vertex in proportion to its distance from the object's origin.
    const slack = 5e-7 * scale * Math.max(min.length(), max.length());
    const half = slack + (isSprite ? 0 : Math.abs(e[2]) * x + Math.abs(e[6]) * y + Math.abs(e[10]) * z);
    extent.near = centre - half;
    extent.far = centre + half;
    extent.certain =
      Number.isFinite(centre) &&
      !(object as SkinnedMesh).isSkinnedMesh &&
      !(object as BatchedMesh).isBatchedMesh &&
      !geometry.morphAttributes.position &&
      object.onBeforeRender === Object3D.prototype.onBeforeRender &&
      (Array.isArray(material) ? material.every(keepsBounds) : keepsBounds(material));
    return extent;
  }

  eachVisible(scene: Object3D, camera: Camera, visit: (extent: Readonly<Extent>) => void): void {
    this.frustum.setFromProjectionMatrix(
      matrixScratch.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse),
    );
    this.walk(scene, camera, visit);
  }

  private walk(object: Object3D, camera: Camera, visit: (extent: Readonly<Extent>) => void): void {
    if (!object.visible) return;
    const { geometry, material } = object as Partial<Drawable>;
    if (geometry && material && object.layers.test(camera.layers)) {
      const inView =
        !object.frustumCulled ||
        ((object as Sprite).isSprite
          ? this.frustum.intersectsSprite(object as Sprite)
          : this.frustum.intersectsObject(object));
      if (inView && (Array.isArray(material) || material.depthTest)) {
        visit(this.measure(object as Drawable, camera));
      }
    }
    for (let i = 0; i < object.children.length; i++) this.walk(object.children[i], camera, visit);
  }

  private entry(key: object): Bounds {
    let bounds = this.cache.get(key);
    if (!bounds) this.cache.set(key, (bounds = { box: new Box3(), source: null, version: -1, count: -1 }));
    return bounds;
  }

  private boxOf(object: Drawable): Box3 {
    const batch = object as BatchedMesh;
    if (batch.isBatchedMesh && batch.boundingSphere) return batch.boundingSphere.getBoundingBox(boxScratch);
    const position = object.geometry.attributes.position as BufferAttribute | undefined;
    if (!position?.getX) return boxScratch.makeEmpty();
    const version = (position as unknown as InterleavedBufferAttribute).data?.version ?? position.version;
    const own = this.entry(object.geometry);
    if (own.source !== position || own.version !== version) {
      // An attribute may have dropped its array after upload; the geometry's own box is then all there is.
      if (position.array) own.box.setFromBufferAttribute(position);
      else own.box.makeEmpty().union(object.geometry.boundingBox ?? own.box);
      own.source = position;
      own.version = version;
    }
    const mesh = object as InstancedMesh;
    if (!mesh.isInstancedMesh) return own.box;
    const all = this.entry(mesh.instanceMatrix);
    const combined = version + mesh.instanceMatrix.version;
    if (all.source !== position || all.version !== combined || all.count !== mesh.count) {
      all.box.makeEmpty();
      for (let i = 0; i < mesh.count; i++) {
        mesh.getMatrixAt(i, instance);
        all.box.union(boxScratch.copy(own.box).applyMatrix4(instance));
      }
      all.source = position;
      all.version = combined;
      all.count = mesh.count;
    }
    return all.box;
  }
}
