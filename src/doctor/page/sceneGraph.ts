import type { Mesh, Object3D } from 'three';
import { lineKindOf } from '../../library/coplanar/lines.js';
import { materialsOf } from '../../library/three/materialsOf.js';
import { batchOrderOf } from '../../library/three/stockState.js';
import type { PageObject } from '../schema.js';

const LONGEST_NAME = 200;

/** Its name, or else the way to it from the nearest named ancestor or the scene. A name that others have too is not enough. */
export function nameOf(object: Object3D, isAmbiguous: (name: string) => boolean = () => false): string {
  const pathTo = (self: Object3D): string => {
    const { name, parent, type } = self;
    if (name && !(parent && isAmbiguous(name))) return String(name);
    // A-Frame gives each object its element.
    const { el } = self as { el?: { id?: string } };
    if (el?.id) return `#${el.id}`;
    if (!parent) return type === 'Scene' ? 'scene' : String(type);
    return `${pathTo(parent)}.children[${parent.children.indexOf(self)}]`;
  };
  const path = pathTo(object);
  const name = object.name && path !== object.name ? `${object.name} (${path})` : path;
  return name.length > LONGEST_NAME ? `…${name.slice(-LONGEST_NAME)}` : name;
}

/** Lines, fat lines, wireframes and points. */
export const isLine = (object: Object3D) =>
  materialsOf(object).some((material) => lineKindOf(object, material));

/** The number that the page knows an instance by, from the one that the GPU does. Null if it has no instances. */
export function instanceOf(object: Object3D, drawn: number): number | null {
  const order = batchOrderOf(object);
  if (order) return order[drawn] ?? null;
  const isInstanced = 'isInstancedMesh' in object || 'isInstancedBufferGeometry' in (object as Mesh).geometry;
  return isInstanced && !isLine(object) ? drawn : null;
}

/** The radius of its geometry in the world, which bounds the size of a triangle. */
export function radiusOf(object: Object3D): number {
  const radius = (object as Mesh).geometry.boundingSphere?.radius ?? 0;
  return Number.isFinite(radius) ? radius * object.matrixWorld.getMaxScaleOnAxis() : 0;
}

/** How code can reach it. */
export function placeOf(object: Object3D, scene: Object3D): Pick<PageObject, 'name' | 'path'> {
  const pathTo = (self: Object3D): number[] =>
    self === scene || !self.parent ? [] : [...pathTo(self.parent), self.parent.children.indexOf(self)];
  return {
    name: object.name && scene.getObjectByName(object.name) === object ? String(object.name) : '',
    path: pathTo(object),
  };
}

/** A scene's objects, by order and by name. */
export class SceneIndex {
  private readonly ranks = new Map<Object3D, number>();
  private readonly nameCounts = new Map<string, number>();

  constructor(scene: Object3D) {
    scene.traverse((object) => {
      this.ranks.set(object, this.ranks.size);
      this.nameCounts.set(object.name, (this.nameCounts.get(object.name) ?? 0) + 1);
    });
  }

  /** A name that tells it from its clones. */
  nameOf(object: Object3D): string {
    return nameOf(object, (name) => (this.nameCounts.get(name) ?? 0) > 1);
  }

  /** The order of `coplanar: 'last'`: by render order, and then in the scene graph. */
  compare(a: Object3D, b: Object3D): number {
    return a.renderOrder - b.renderOrder || (this.ranks.get(a) ?? 0) - (this.ranks.get(b) ?? 0);
  }
}

/** Whether two objects have the same vertices in the same place. */
export function areDuplicates(a: Object3D, b: Object3D): boolean {
  const [first, second] = [a, b].map((object) => (object as Mesh).geometry.attributes.position?.array);
  return (
    a !== b &&
    [a, b].every((object) => object.type === 'Mesh' && instanceOf(object, 0) === null && !isLine(object)) &&
    a.matrixWorld.equals(b.matrixWorld) &&
    first?.length === second?.length &&
    first?.every((value, i) => value === second[i])
  );
}
