/* Scenes of several frames, in which what was learnt from one frame is untrue of the next. */
import * as THREE from 'three';
import { flat, GREEN, grid, ink, instances, paint, RED, rugOnFloor, square, WHITE } from './shapes.js';
import { fighting, LIFT } from './Stage.js';

/** Out of the plane, into it, under it, into it again and above it. The steps clear the reference's lift. */
const HEIGHTS = [0.5, 0, 0, -0.5, 0, 0.5];
const atEachHeight = (move) => HEIGHTS.map((height) => () => move(height));

export const CHANGES = {
  'a rug that moves into and out of the plane': fighting((stage) => {
    const { rug } = rugOnFloor(stage);
    return atEachHeight((height) => (rug.position.y = height));
  }),
  'a floor whose parent moves into and out of the plane': fighting((stage) => {
    const { floor, rug } = rugOnFloor(stage);
    const parent = new THREE.Group().add(floor);
    stage.scene.add(parent, rug);
    return atEachHeight((height) => (parent.position.y = height));
  }),
  'a rug that sinks to just under the floor': fighting((stage) => {
    const floor = stage.add(flat(paint(RED), 3));
    const rug = stage.add(flat(paint(GREEN), 3, 0.4), 1, 0, 0);
    stage.inTurn(stage.painted(floor), -2);
    return [0, -0.025, 0, -0.025].map((height) => () => {
      rug.position.y = height;
      rug.material.depthTest = !stage.isReference || height < 0;
    });
  }),
  'a rug that slides along the plane onto the floor': fighting((stage) => {
    const { floor, rug } = rugOnFloor(stage);
    floor.scale.setScalar(0.5);
    return [3, 1.5, 0, 3, 0].map((x) => () => (rug.position.x = x));
  }),
  'lines that move into and out of the plane': fighting((stage) => {
    const lines = stage.add(stage.lifted(grid(ink(WHITE), 3.5, 8)));
    stage.add(flat(paint(RED), 4.5));
    return atEachHeight((height) => (lines.position.y = height));
  }),
  'a pair that leaves the view and returns': fighting((stage) => {
    rugOnFloor(stage);
    return [0, 40, 0].map((x) => () => stage.look([2.3 + x, 5.5, 4.9], [x, 0, 0]));
  }),
  'a pair that comes together while out of view': fighting((stage) => {
    const { rug } = rugOnFloor(stage);
    return [
      [0, 0.5],
      [40, 0],
      [0, 0],
    ].map(([x, height]) => () => {
      rug.position.y = height;
      stage.look([2.3 + x, 5.5, 4.9], [x, 0, 0]);
    });
  }),
  'a rug that is hidden, shown, removed and added': fighting((stage) => {
    const { rug } = rugOnFloor(stage);
    return [
      () => (rug.visible = false),
      () => (rug.visible = true),
      () => rug.removeFromParent(),
      () => stage.scene.add(rug),
    ];
  }),
  'a pair that swaps places in the scene graph': fighting((stage) => {
    const faces = [stage.add(flat(paint(RED), 3)), stage.add(flat(paint(GREEN), 3, 0.4), 1, 0, 0)];
    faces.forEach((face) => stage.painted(face));
    return [1, 0, 1].map(
      (later, frame) => () => stage.inTurn(faces[later], frame + 1).parent.add(faces[later]),
    );
  }),
  'vertices that are rewritten': fighting((stage) => {
    const { position } = rugOnFloor(stage).rug.geometry.attributes;
    return atEachHeight((height) => {
      for (let i = 0; i < position.count; i++) position.setY(i, height);
      position.needsUpdate = true;
    });
  }),
  'a geometry that is replaced': fighting((stage) => {
    const { rug } = rugOnFloor(stage);
    return atEachHeight((height) => (rug.geometry = square(2.4, 0.4).translate(0, height, 0)));
  }),
  'instance matrices that are rewritten': fighting((stage) => {
    const rugs = instances(square(1.6, 0.4), paint(WHITE), [
      [-1, 1, 0],
      [1, 1, 0],
    ]);
    stage.add(flat(paint(RED), 4.5));
    stage.add(stage.lifted(rugs));
    return atEachHeight((height) => {
      rugs.setMatrixAt(1, new THREE.Matrix4().setPosition(1, height, 0));
      rugs.instanceMatrix.needsUpdate = true;
    });
  }),
  'a scene that turns as a whole': fighting((stage) => {
    rugOnFloor(stage);
    stage.add(stage.lifted(grid(ink(WHITE), 3.5, 4), 3 * LIFT));
    return [0, 1, 2, 3, 4].map((i) => () => stage.scene.rotation.set(0.1 * i, 0.9 * i, -0.07 * i));
  }),
};
