import type {
  BufferGeometry,
  GeometryGroup,
  Material,
  Object3D,
  RenderItem,
  Scene,
  WebGLRenderList,
} from 'three';
import { emptyDrawCall, updateViewMatrices, type DrawCall } from './DrawCall.js';

/** One entry of three.js's render list: an object, or one group of it. This file answers for its other fields. */
export interface Item {
  readonly object: Object3D;
  readonly geometry: BufferGeometry;
}

const fieldsOf = (item: Item) => item as RenderItem;
export const groupOf = (item: Item) => fieldsOf(item).group as unknown as GeometryGroup | null;

/** Those of two triangles. */
const QUAD_VERTICES = 6;

export const isQuad = ({ object, geometry }: Item) =>
  geometry.attributes.position?.count <= QUAD_VERTICES && !('isInstancedMesh' in object);

/** The order that the user has asked for, by the `renderOrder` of groups and then of objects. 0 if three.js may choose. */
export const compareRenderOrder = (a: Item, b: Item) =>
  fieldsOf(a).groupOrder - fieldsOf(b).groupOrder || fieldsOf(a).renderOrder - fieldsOf(b).renderOrder;

/** The same for any two items between which `compareRenderOrder` gives 0. */
export const renderOrderKeyOf = (item: Item) => `${fieldsOf(item).groupOrder} ${fieldsOf(item).renderOrder}`;

/** What three.js is about to draw in one render. It draws these very arrays, so a change to them changes what it draws. */
export class RenderItems {
  readonly opaque: Item[];
  /** The transmissive items, and the transparent ones. */
  readonly blended: readonly Item[][];
  /** All three, in the order of drawing. */
  readonly lists: readonly (readonly Item[])[];
  readonly hasTransmission: boolean;
  private readonly overrideMaterial: Material | null;
  private readonly earlyCall = emptyDrawCall();

  /** Before r129 there is no list of transmissive items. */
  constructor({ opaque, transmissive = [], transparent }: WebGLRenderList, scene: Object3D) {
    this.opaque = opaque as Item[];
    this.blended = [transmissive, transparent] as Item[][];
    this.lists = [this.opaque, ...this.blended];
    this.hasTransmission = transmissive.length > 0;
    this.overrideMaterial = (scene as Scene).overrideMaterial ?? null;
  }

  get count(): number {
    return this.lists.reduce((count, list) => count + list.length, 0);
  }

  /** As for an effect over the whole screen. */
  get isOneQuad(): boolean {
    return this.count === 1 && isQuad(this.lists.flat()[0]);
  }

  /** The material that an item will be drawn with. */
  materialOf(item: Item): Material {
    const { material } = fieldsOf(item);
    return this.overrideMaterial && material.allowOverride !== false ? this.overrideMaterial : material;
  }

  /** For this render only. */
  setMaterial(item: Item, material: Material): void {
    fieldsOf(item).material = material;
  }

  someMaterial(test: (material: Material) => boolean): boolean {
    return this.lists.some((list) => list.some((item) => test(this.materialOf(item))));
  }

  /** The call that three.js will make for an item, through the camera of `current`, but ready to be made now. */
  callFor(item: Item, current: DrawCall, group = groupOf(item)): DrawCall {
    const call = this.earlyCall;
    call.camera = current.camera;
    call.scene = current.scene;
    call.geometry = item.geometry;
    call.material = this.materialOf(item);
    call.object = item.object;
    call.group = group as GeometryGroup;
    updateViewMatrices(call);
    return call;
  }
}
