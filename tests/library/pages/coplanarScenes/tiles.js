/* Floors of blocks, whose sides are buried in one another and must not show at the joints. */
import * as THREE from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { coloured, flat, hue, instances, lattice, paint, WHITE } from './shapes.js';
import { fighting, sound } from './Stage.js';

/** Exact in float32, so that the joints are closed. */
const SPACING = 1;
/**
 * The floor runs off the picture, so that no side is in the open.
 * The nearest come first, so the sides in view are later than the tops that bury them.
 */
const PLACES = lattice(16, SPACING).reverse();
/** No instance's colour changes it. */
const BLACK = 0x000000;
/** Of a BoxGeometry's six groups. */
const TOP = 2;

const block = (side) => new THREE.BoxGeometry(side, 0.5, side).translate(0, -0.25, 0);
const withSides = (top, side) => Array.from({ length: 6 }, (_, i) => (i === TOP ? top : side));

/** Each lays blocks of this side, and returns its meshes. */
const FLOORS = {
  'separate meshes'(stage, side) {
    const [geometry, buried] = [block(side), stage.hidden(paint(BLACK))];
    // Backwards, so that three.js does not happen to draw them in the right order.
    const tops = PLACES.map((_, i) => paint(hue(i))).reverse();
    return PLACES.map((place, i) =>
      stage.add(new THREE.Mesh(geometry, withSides(tops[i], buried)), ...place),
    );
  },
  'one InstancedMesh': (stage, side) => [
    stage.add(instances(block(side), withSides(paint(WHITE), stage.hidden(paint(BLACK))), PLACES)),
  ],
  'one merged mesh'(stage, side) {
    const blocks = PLACES.map((place, i) => {
      const geometry = coloured(block(side).translate(...place), hue(i));
      const { color, normal } = geometry.attributes;
      for (let k = 0; k < color.count; k++) if (normal.getY(k) < 0.5) color.setXYZ(k, 0, 0, 0);
      const { start, count } = geometry.groups[TOP];
      if (stage.version === 'right') geometry.setIndex([...geometry.index.array.slice(start, start + count)]);
      return geometry;
    });
    return [stage.add(new THREE.Mesh(mergeGeometries(blocks), paint(WHITE, { vertexColors: true })))];
  },
};

export const TILES = Object.fromEntries(
  Object.entries(FLOORS).flatMap(([name, lay]) => [
    [`tiles as ${name}`, sound((stage) => void lay(stage, SPACING))],
    [
      `tiles as ${name}, with a rug`,
      fighting((stage) => {
        const rug = flat(paint(WHITE), 2.6, 0.4);
        lay(stage, SPACING);
        stage.add(stage.lifted(rug));
      }),
    ],
    [
      `tiles as ${name}, overlapping`,
      fighting((stage) => {
        // Painted in order, the sides would cover the tops, so both references leave them out.
        if (stage.isReference) stage.version = 'right';
        const meshes = lay(stage, 1.25 * SPACING);
        meshes.forEach((mesh, i) => stage.inTurn(stage.painted(mesh), i));
      }),
    ],
  ]),
);
