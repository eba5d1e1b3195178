import {
  BufferGeometry,
  InstancedBufferAttribute,
  InstancedMesh,
  Mesh,
  type BufferAttribute,
  type Matrix4,
  type Side,
} from 'three';
import { cutOutCorners, type CutOut } from './cutOut.js';

/** A mesh as it was when measured. Each instance takes `triangles` ids, from `firstId` on. */
export interface NumberedMesh {
  readonly mesh: Mesh;
  readonly matrixWorld: Matrix4;
  readonly triangles: number;
  readonly instances: number;
  readonly firstId: number;
  readonly side: Side;
  readonly cutOut: CutOut | null;
}

/**
 * Stands for a mesh in a picture of ids. Its numbers are in an attribute, since a uniform would need a callback, and
 * `coplanar: 'last'` draws an object with a callback otherwise than the plain one in the picture.
 */
export class IdMesh {
  readonly mesh: Mesh;
  numbered!: NumberedMesh;
  private readonly numbers = new InstancedBufferAttribute(new Uint32Array(2), 2);

  /** `position` has no index, and may be shared. */
  constructor(
    source: Mesh,
    readonly position: BufferAttribute,
  ) {
    const geometry = new BufferGeometry()
      .setAttribute('position', position)
      .setAttribute('numbers', this.numbers);
    geometry.boundingSphere = source.geometry.boundingSphere;
    // One value serves all instances.
    if (source instanceof InstancedMesh)
      this.numbers.meshPerAttribute = Math.max(source.instanceMatrix.count, 1);
    this.mesh =
      source instanceof InstancedMesh ? new InstancedMesh(geometry, undefined, 0) : new Mesh(geometry);
    this.mesh.matrixAutoUpdate = this.mesh.matrixWorldAutoUpdate = false;
  }

  follow(numbered: NumberedMesh): void {
    const { mesh, numbers } = this;
    const { mesh: source, matrixWorld, firstId, triangles, cutOut } = numbered;
    if (cutOut && !mesh.geometry.hasAttribute('cutOutCorner'))
      mesh.geometry.setAttribute('cutOutCorner', cutOutCorners(source, cutOut));
    if (firstId !== this.numbered?.firstId) numbers.setXY(0, firstId, triangles).needsUpdate = true;
    this.numbered = numbered;
    mesh.matrixWorld.copy(matrixWorld);
    mesh.renderOrder = source.renderOrder;
    if (source instanceof InstancedMesh)
      Object.assign(mesh, {
        count: source.count,
        instanceMatrix: source.instanceMatrix,
        boundingSphere: null,
      });
  }

  dispose({ keepsPosition }: { keepsPosition: boolean }): void {
    if (keepsPosition) this.mesh.geometry.deleteAttribute('position');
    this.mesh.geometry.dispose();
  }
}
