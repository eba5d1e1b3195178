/* Opaque faces in one plane, and those that only come near it. */
import * as THREE from 'three';
import {
  ball,
  BLUE,
  coloured,
  flat,
  glass,
  GREEN,
  hue,
  instances,
  lattice,
  paint,
  RED,
  rugOnFloor,
  square,
  WHITE,
  YELLOW,
} from './shapes.js';
import { fighting, LIFT, sound } from './Stage.js';

const NAMES_FINER_STRATEGY = /reversed-float|fitted/;

/** A later plate just below the floor, and an earlier one just above it. Lengths are in units of `scale` metres. */
function gaps(stage, { gap, scale = 1, hasRug }) {
  const layer = (color, side, turn, x, y, rank) =>
    stage.add(stage.lifted(flat(paint(color), side * scale, turn), rank * LIFT * scale), x * scale, y, 0);
  layer(BLUE, 1.6, 0.9, -0.8, gap, 3);
  layer(RED, 3.6, 0, 0, 0, 1);
  if (hasRug) layer(GREEN, 2.2, 0.4, 0.2, 0, 2);
  layer(YELLOW, 4.4, 0.2, 0.3, -gap, 0);
}
/** Half a pixel: four times the error that snapping to 1/16 pixel can make. */
const NEAR_GAP = { gap: 0.025 };

/** From 270 m, with the near plane at 10 cm, a step of `standard` is 4 cm. These gaps are three or four steps along the view. */
function farGaps(stage, hasRug) {
  stage.lens({ near: 0.1, far: 2000, fov: 10 });
  stage.look([30, 245, 110]);
  gaps(stage, { gap: 0.14, scale: 7, hasRug });
}
const COARSE = { spec: 'standard', excuse: NAMES_FINER_STRATEGY };

/** Markings on a ground of two triangles, 1 km across, seen from a walker's height. */
const onWideGround = (makeMarkings) =>
  fighting(
    (stage) => {
      stage.lens({ near: 0.1, far: 2000, aspect: 16 / 9 });
      const markings = makeMarkings();
      stage.add(flat(paint(RED), 1000));
      stage.inTurn(stage.add(markings, 3, 0, 4), 1).material.depthTest = !stage.isReference;
      // Steep views have no slope to hide float32's rounding in. The last sees the horizon.
      const views = [
        [0.3, 0.34],
        [0.52, 0.34],
        [2.2, 0.34],
        [4, 5],
      ];
      return views.map(
        ([turn, away]) =>
          () =>
            stage.look([3 + away * Math.cos(turn), 1.7, 4 + away * Math.sin(turn)], [3, 0, 4]),
      );
    },
    { size: [1280, 720], isSlow: true },
  );

function batch(sortObjects) {
  const places = lattice(3, 1.1);
  const mesh = new THREE.BatchedMesh(places.length, 4, 6, paint(WHITE));
  const geometry = mesh.addGeometry(square(1.5));
  places.forEach((place, i) => {
    const id = mesh.addInstance(geometry);
    mesh.setMatrixAt(id, new THREE.Matrix4().makeRotationY(i).setPosition(...place));
    mesh.setColorAt(id, hue(i));
  });
  return Object.assign(mesh, { sortObjects });
}

const offset = (amount) => ({ polygonOffset: true, polygonOffsetFactor: amount, polygonOffsetUnits: amount });

/** A floor and a later rug, where the user's own offset lets the floor win. */
function floorOverRug(stage, floorLook, rugLook) {
  stage.add(flat(paint(RED, floorLook), 3));
  stage.add(flat(paint(GREEN, rugLook), 3, 0.4), 1, 0, 0);
}

const openBox = (material) =>
  new THREE.Mesh(new THREE.BoxGeometry(3, 1, 3).translate(0, -0.5, 0), [
    null,
    material(BLUE),
    material(RED),
    material(YELLOW),
    null,
    material(WHITE),
  ]);
const twoSided = (color) => paint(color, { side: THREE.DoubleSide });

export const FACES = {
  'a rug on a floor': fighting((stage) => void rugOnFloor(stage)),
  'a rug on a floor, orthographic': fighting((stage) => {
    stage.camera = new THREE.OrthographicCamera(-3, 3, 3, -3, 0, 50);
    stage.look([2.3, 5.5, 4.9]);
    rugOnFloor(stage);
  }),
  'a rug on a floor, with a post through both': fighting((stage) => {
    const post = stage.add(new THREE.Mesh(new THREE.BoxGeometry(0.8, 2, 0.8), paint(BLUE)));
    const rug = flat(paint(GREEN), 2.4, 0.4);
    const floor = stage.add(flat(paint(RED), 4.5));
    stage.add(rug);
    // A lift would move the line where they cross.
    stage.inTurn(stage.painted(floor), -2);
    stage.painted(rug);
    post.rotation.y = 0.2;
  }),

  'gaps above and below a floor': sound((stage) => gaps(stage, NEAR_GAP)),
  'gaps above and below a pair': fighting((stage) => gaps(stage, { ...NEAR_GAP, hasRug: true })),
  'coarse gaps above and below a floor': sound((stage) => farGaps(stage, false), COARSE),
  'coarse gaps above and below a pair': fighting((stage) => farGaps(stage, true), COARSE),

  'forty-nine shared planes': fighting((stage) => {
    lattice(7, 0.75).forEach((place, i) => {
      const [rug, floor] = [flat(paint(hue(i)), 0.4, 0.4), flat(paint(WHITE), 0.55)];
      const pair = stage.add(new THREE.Group().add(floor, stage.lifted(rug)), ...place);
      pair.rotation.set(0.01 * i, i, 0.3 * Math.sin(i));
    });
  }),

  'an opaque marking on a wide ground': onWideGround(() => flat(paint(GREEN), 1)),
  'a transparent marking on a wide ground': onWideGround(() => flat(glass(GREEN), 1)),
  'instanced markings on a wide ground': onWideGround(() =>
    instances(square(0.3), paint(WHITE), lattice(3, 0.4)),
  ),

  'a rug on a floor, with MSAA': fighting((stage) => void rugOnFloor(stage), {
    options: { antialias: true },
    isSlow: true,
  }),

  'a polygonOffset that brings the earlier face forward': sound((stage) => floorOverRug(stage, offset(-1))),
  'a polygonOffset that pushes the later face back': sound((stage) => floorOverRug(stage, {}, offset(1))),
  'the same polygonOffset on both faces': fighting(
    (stage) => void rugOnFloor(stage, { rug: offset(1), floor: offset(1) }),
  ),

  'null in a material array': sound((stage) => void stage.add(openBox(twoSided))),
  'null in a material array, under a rug': fighting((stage) => {
    const rug = flat(paint(GREEN), 2, 0.4);
    stage.add(openBox(twoSided));
    stage.add(stage.lifted(rug));
  }),

  'a rug on a BatchedMesh that is not sorted': fighting((stage) => {
    const rug = flat(paint(WHITE), 1.5, 0.4);
    stage.add(stage.painted(batch(false)));
    stage.add(stage.lifted(rug));
  }),
  'a BatchedMesh that is sorted': fighting(
    (stage) => void stage.add(stage.painted(batch(!stage.isReference))),
    { excuse: /sortObjects/ },
  ),

  'a mirrored rug': fighting((stage) => void (rugOnFloor(stage).rug.scale.x = -1)),
  'a mirrored floor': fighting((stage) => {
    rugOnFloor(stage).floor.scale.z = -1;
    return stage.lookAround();
  }),
  'two-sided faces wound opposite ways, from above and below': fighting((stage) => {
    const look = { side: THREE.DoubleSide };
    rugOnFloor(stage, { rug: look, floor: look }).rug.geometry.rotateX(Math.PI);
    return [5.5, -5.5].map((height) => () => stage.look([2.3, height, 4.9]));
  }),
  'one-sided faces back to back': sound((stage) => {
    stage.add(flat(paint(RED), 3));
    stage.add(flat(paint(GREEN), 4, 0.4)).geometry.rotateX(Math.PI);
    return [5.5, -5.5].map((height) => () => stage.look([2.3, height, 4.9]));
  }),

  'an overrideMaterial': fighting((stage) => {
    const { floor, rug } = rugOnFloor(stage);
    coloured(floor.geometry, BLUE);
    coloured(rug.geometry, YELLOW);
    stage.scene.overrideMaterial = paint(WHITE, { vertexColors: true });
  }),
  'a pair seen through transmission': fighting(
    (stage) => {
      rugOnFloor(stage);
      const clear = new THREE.MeshPhysicalMaterial({ color: 0xc0c0ff, transmission: 1, roughness: 0 });
      stage.add(ball(clear, 0.9), 0.6, 1.5, 1.3);
    },
    { isSlow: true },
  ),
};
