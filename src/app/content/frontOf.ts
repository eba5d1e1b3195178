import { FrontSide, Mesh, Triangle, Vector3 } from 'three';
import type { ModelPrimitive } from './bake.js';
import { eachPlacement } from './eachPlacement.js';

/** The mean normal of a sheet, such as terrain, is at least this long. That of a closed shape is 0. */
const SHEET = 0.5;
/** An instanced drawable counts by this many of its instances, so that a forest costs no more than a few trees. */
const MAX_INSTANCES = 16;

/** The way that some drawables face, if together they are a sheet that can be seen from one side only. */
export function frontOf(drawables: readonly ModelPrimitive[]): Vector3 | null {
  const [sum, normal, triangle] = [new Vector3(), new Vector3(), new Triangle()];
  let total = 0;
  for (const mesh of drawables.filter((each): each is ModelPrimitive & Mesh => each instanceof Mesh)) {
    const { index, attributes } = mesh.geometry;
    const { position } = attributes;
    const weight = Math.max(mesh.count / MAX_INSTANCES, 1);
    let placements = 0;
    eachPlacement(mesh, (matrix) => {
      if (++placements > MAX_INSTANCES) return;
      // three.js turns the faces of a mirrored mesh round.
      const side = (mesh as ModelPrimitive).material.side === FrontSide ? Math.sign(matrix.determinant()) : 0;
      const read = (corner: Vector3, at: number) =>
        corner.fromBufferAttribute(position, index ? index.getX(at) : at).applyMatrix4(matrix);
      for (let at = 0; at + 2 < (index ?? position).count; at += 3) {
        read(triangle.a, at);
        read(triangle.b, at + 1);
        read(triangle.c, at + 2);
        const area = weight * triangle.getArea();
        sum.addScaledVector(triangle.getNormal(normal), side * area);
        total += area;
      }
    });
  }
  return sum.length() > SHEET * total ? sum.normalize() : null;
}
