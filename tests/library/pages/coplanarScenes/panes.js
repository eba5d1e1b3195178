/* See-through surfaces, whose picture rests on the order in which they blend. */
import * as THREE from 'three';
import { ball, BLUE, flat, glass, GREEN, instances, paint, RED, square, WHITE, YELLOW } from './shapes.js';
import { fighting, LIFT, sound } from './Stage.js';

/** The later pane is the further from the eye, so three.js blends it first. The figures sort clear of both. */
function overlappingPanes(stage, look) {
  stage.inTurn(stage.add(flat(glass(RED, look), 3), 0.2, 0, 0.4), 1);
  stage.inTurn(stage.add(stage.lifted(flat(glass(GREEN, look), 3, 0.4)), -0.2, 0, -0.4), 2);
  stage.inTurn(stage.add(ball(glass(YELLOW), 0.7), -1.1, -1.3, -0.8), 0);
  stage.inTurn(stage.add(ball(glass(BLUE), 0.5), 1, 1.3, 1), 3);
}

/** White in the middle, and clear towards the rim. */
function spot() {
  const texels = Array.from({ length: 16 }, (_, i) => [255, 255, 255, [5, 6, 9, 10].includes(i) ? 255 : 40]);
  return Object.assign(new THREE.DataTexture(new Uint8Array(texels.flat()), 4, 4), { needsUpdate: true });
}

export const PANES = {
  'panes side by side, with a figure that sorts between them': sound((stage) => {
    stage.add(flat(glass(BLUE), 2.4), 0.5, 0, 1.5);
    stage.add(flat(glass(BLUE), 2.4), -0.5, 0, -3);
    stage.add(ball(glass(YELLOW), 0.6), 0.2, -0.9, 0.7);
  }),
  'panes edge to edge, with a figure that sorts between them': sound((stage) => {
    stage.add(flat(glass(BLUE), 3), 0, 0, 1.5);
    stage.add(flat(glass(GREEN), 3), 0, 0, -1.5);
    stage.add(ball(glass(YELLOW), 0.5), 0.1, -0.7, 0.9);
  }),
  'overlapping panes, with figures behind and in front': fighting((stage) => overlappingPanes(stage)),
  'overlapping panes that write no depth, with figures behind and in front': fighting((stage) =>
    overlappingPanes(stage, { depthWrite: false }),
  ),
  'overlapping two-sided panes, with figures behind and in front': fighting((stage) =>
    overlappingPanes(stage, { side: THREE.DoubleSide }),
  ),
  'sorted cards that write depth': sound((stage) => {
    const farToNear = [
      [-0.8, -1, -0.6],
      [0, 0, 0],
      [0.7, 1, 0.3],
    ];
    stage.add(instances(square(2.5), paint(WHITE, { map: spot(), transparent: true }), farToNear));
  }),
  'a see-through solid that writes depth': sound((stage) => {
    stage.add(new THREE.Mesh(new THREE.TorusKnotGeometry(1.4, 0.45, 32, 6), glass(GREEN)));
  }),
  'stickers whose slope is in their vertices': fighting((stage) => {
    [
      [RED, 4, 0],
      [GREEN, 1.8, -1],
    ].forEach(([color, side, z], i) => {
      const geometry = square(side).translate(0, 0, z).rotateX(0.3).rotateZ(-0.25);
      stage.inTurn(stage.add(new THREE.Mesh(geometry, glass(color, { depthWrite: false }))), i);
    });
  }),
  'decals on an opaque floor': fighting((stage) => {
    stage.add(flat(paint(BLUE), 4.5));
    stage.inTurn(stage.add(stage.lifted(flat(glass(RED), 2, 0.4)), 0.2, 0, 0.5), 1);
    stage.inTurn(stage.add(stage.lifted(flat(glass(GREEN), 2, 0.9), 2 * LIFT), -0.2, 0, -0.5), 2);
  }),
  'a pane just under an opaque floor': sound((stage) => {
    stage.add(flat(paint(BLUE), 3));
    stage.add(flat(glass(YELLOW), 3, 0.4), 0.8, -0.025, 0);
  }),
};
