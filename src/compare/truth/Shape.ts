import { Box3, BufferAttribute, BufferGeometry } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import type { TruthGeometry } from './types.js';

/** A geometry made ready for rays. The tree and the surfaces are worked out when first needed. */
export class Shape {
  readonly position: Float32Array;
  readonly index: Uint16Array | Uint32Array;
  readonly bounds: Box3;
  private tree?: MeshBVH;
  private roots?: Uint32Array;

  constructor({ position, index }: TruthGeometry) {
    this.position = position;
    this.index = index;
    this.bounds = new Box3().setFromArray(position);
  }

  get bvh(): MeshBVH {
    if (this.tree) return this.tree;
    const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(this.position, 3));
    // `indirect` keeps the triangles in the order that gave them their ids.
    return (this.tree = new MeshBVH(geometry.setIndex(new BufferAttribute(this.index, 1)), {
      indirect: true,
    }));
  }

  /** A number shared by the triangles of one surface: those joined through shared vertices. */
  surfaceOf(triangle: number): number {
    return (this.roots ??= this.joinVertices())[this.index[3 * triangle]];
  }

  private joinVertices(): Uint32Array {
    const { index } = this;
    const roots = Uint32Array.from({ length: this.position.length / 3 }, (_, i) => i);
    const find = (vertex: number) => {
      while (roots[vertex] !== vertex) vertex = roots[vertex] = roots[roots[vertex]];
      return vertex;
    };
    for (let i = 0; i < index.length; i += 3) {
      const root = find(index[i]);
      roots[find(index[i + 1])] = root;
      roots[find(index[i + 2])] = root;
    }
    return roots.map((_, vertex) => find(vertex));
  }
}
