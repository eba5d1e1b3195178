/* Draws whose order matters, and past which nothing may be moved. */
import * as THREE from 'three';
import { ball, BLUE, flat, GREEN, grid, ink, paint, RED, WHITE, YELLOW } from './shapes.js';
import { fighting, sound } from './Stage.js';

/** Each sets up a ball that is drawn between the two faces. Once the depth is cleared they have nothing to fight over. */
const BETWEEN = {
  'an always-on-top object': [fighting, (stage, middle) => (middle.material.depthTest = false)],
  'a callback that repaints both': [
    fighting,
    ({ scene, calls }, middle, faces) => {
      const repaint = (...colours) => faces.forEach(({ material }, i) => material.color.set(colours[i]));
      scene.onBeforeRender = () => repaint(RED, GREEN);
      middle.onBeforeRender = () => (calls.push('repaint'), repaint(YELLOW, WHITE));
    },
  ],
  'a clearDepth': [sound, (stage, middle) => (middle.onBeforeRender = (renderer) => renderer.clearDepth())],
};

/** three.js draws opaque objects in the order in which their materials were made. */
const DRAW_ORDERS = {
  'the floor drawn first': ['floor', 'middle', 'rug'],
  'the rug drawn first': ['rug', 'middle', 'floor'],
};
const COLOURS = { floor: RED, middle: BLUE, rug: GREEN };

function pairAround(stage, order, setUp) {
  const materials = Object.fromEntries(order.map((name) => [name, paint(COLOURS[name])]));
  const floor = stage.add(flat(materials.floor, 3.4), -0.5, 0, 0);
  const rug = stage.add(stage.lifted(flat(materials.rug, 2.8, 0.4)), 0.8, 0, 0);
  // It is seen against the floor alone, the rug alone, both, and neither.
  setUp(stage, stage.add(ball(materials.middle, 0.9), 1.3, 1.3, 2.4), [floor, rug]);
}

export const DRAW_ORDER = {
  ...Object.fromEntries(
    Object.entries(BETWEEN).flatMap(([what, [kind, setUp]]) =>
      Object.entries(DRAW_ORDERS).map(([how, order]) => [
        `${what} between a pair, ${how}`,
        kind((stage) => pairAround(stage, order, setUp)),
      ]),
    ),
  ),
  'a handle over a grid': sound((stage) => {
    stage.add(grid(ink(WHITE), 6, 14));
    stage.add(ball(paint(RED, { depthTest: false }), 1.2)).renderOrder = 999;
  }),
  'a handle over a grid on a floor': fighting((stage) => {
    stage.add(stage.lifted(grid(ink(WHITE), 4, 10)));
    stage.add(flat(paint(BLUE), 4.5));
    stage.add(ball(paint(RED, { depthTest: false }), 1.2)).renderOrder = 999;
  }),
  'an overlay behind a grid, after a clearDepth': sound((stage) => {
    stage.add(grid(ink(WHITE), 6, 14));
    const overlay = stage.add(new THREE.Mesh(new THREE.BoxGeometry(2.5, 1, 2.5), paint(RED)), 0, -1, 0);
    Object.assign(overlay, { renderOrder: 1, onBeforeRender: (renderer) => renderer.clearDepth() });
  }),
};
