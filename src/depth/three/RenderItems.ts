import type { BufferGeometry, Material, Object3D, RenderItem, Scene, WebGLRenderList } from 'three';

export type Item = RenderItem & { readonly geometry: BufferGeometry };

/** Those of two triangles. */
const QUAD_VERTICES = 6;

export const isQuad = ({ object, geometry }: Item) =>
  geometry.attributes.position?.count <= QUAD_VERTICES && !('isInstancedMesh' in object);

/** What three.js is about to draw in one render, read from its sorted render list. */
export class RenderItems {
  /** The opaque, the transmissive and the transparent items, in the order of drawing. */
  readonly lists: readonly (readonly Item[])[];
  readonly hasTransmission: boolean;
  private readonly overrideMaterial: Material | null;

  constructor({ opaque, transmissive, transparent }: WebGLRenderList, scene: Object3D) {
    this.lists = [opaque, transmissive, transparent] as Item[][];
    this.hasTransmission = transmissive.length > 0;
    this.overrideMaterial = (scene as Scene).overrideMaterial ?? null;
  }

  /** The material that an item will be drawn with. */
  materialOf({ material }: Item): Material {
    return this.overrideMaterial && material.allowOverride !== false ? this.overrideMaterial : material;
  }

  someMaterial(test: (material: Material) => boolean): boolean {
    return this.lists.some((list) => list.some((item) => test(this.materialOf(item))));
  }
}
