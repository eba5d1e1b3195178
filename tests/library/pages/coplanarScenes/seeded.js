/* The random scenes, with some of their objects replaced by things that share a plane. All else must stay as stock draws it. */
import * as THREE from 'three';
import { Random } from '../../../../src/common/maths.ts';
import { randomScene } from '../randomScene.js';
import { SIDE } from '../rig.js';
import { outline } from './outline.js';
import { flat, glass, grid, hue, ink, paint, WHITE } from './shapes.js';
import { fighting } from './Stage.js';

/** In pixels. It clears a line on the steepest face here, and keeps the smallest prop inside its ball. */
const LIFT_PIXELS = 2.5;
/** In pixels: far over the error of snapping, and within the width of a line. */
const GAP_PIXELS = 0.6;
/** Radians from facing the eye. */
const MAX_TILT = 0.9;
/** Radians from a view along a box's diagonal. No face is then steeper than 67°. */
const MAX_BOX_TILT = 0.2;

const UP = new THREE.Vector3(0, 1, 0);
const box = (material, ...sides) => new THREE.Mesh(new THREE.BoxGeometry(...sides), material);

/** What the makers make, in their own order, though perhaps made from last to first. three.js's order of draws goes by age. */
function made(isBackwards, ...makers) {
  if (!isBackwards) return makers.map((make) => make());
  return makers
    .toReversed()
    .map((make) => make())
    .toReversed();
}

/**
 * Each fills a holder, which is a ball of radius 1 with its y axis roughly towards the eye. `lift` is in the world's
 * units, and `gap` in the holder's.
 */
const PROPS = {
  pair({ stage, random, holder, lift, colour }) {
    const [under, over] = made(
      random.chance(0.5),
      () => paint(colour()),
      () => paint(colour()),
    );
    holder.add(flat(under, 1.1), stage.lifted(flat(over, 0.9, random.between(0.2, 1.3)), lift));
  },
  decal({ stage, random, holder, lift, colour }) {
    holder.add(
      stage.lifted(flat(glass(colour()), 0.9, random.between(0.2, 1.3)), lift),
      flat(paint(colour()), 1.1),
    );
  },
  panes({ stage, random, holder, lift, colour }) {
    const look = { depthWrite: random.chance(0.5) };
    const [under, over] = [glass(colour(), look), glass(colour(), look)];
    const makers = [() => flat(under, 1.1), () => stage.lifted(flat(over, 0.9, 0.6), lift)];
    // They have one centre, so three.js blends them in the order in which they were made.
    holder.add(...made(!stage.isReference, ...makers));
  },
  ruledFace({ stage, random, holder, lift, colour }) {
    const [face, lines] = made(
      random.chance(0.5),
      () => paint(colour()),
      () => ink(WHITE),
    );
    holder.add(stage.lifted(grid(lines, 0.9, 3), lift), flat(face, 1.1));
  },
  outlinedBox({ stage, random, holder, lift, colour, face }) {
    const [faces, edges] = made(
      random.chance(0.5),
      () => paint(colour()),
      () => ink(WHITE),
    );
    const solid = box(faces, 0.9, 0.9, 0.9);
    solid.quaternion.setFromUnitVectors(new THREE.Vector3(1, 1, 1).normalize(), UP);
    face(MAX_BOX_TILT);
    holder.add(solid);
    outline(stage, solid, edges, lift);
  },
  outlinedBoxBehindWall({ stage, random, holder, gap, colour }) {
    const [faces, edges] = made(
      random.chance(0.5),
      () => paint(colour()),
      () => ink(WHITE),
    );
    const solid = stage.hidden(box(paint(colour()), 0.6, 0.1, 0.6));
    solid.position.y = -0.05 - gap;
    solid.add(new THREE.LineSegments(new THREE.EdgesGeometry(solid.geometry), edges));
    holder.add(flat(faces, 1.2), solid);
  },
};

/** Puts a prop where an object of a random scene was, and at its turn. */
function replace(stage, random, object, fill) {
  const { camera } = stage;
  const holder = new THREE.Object3D();
  holder.position.copy(object.position);
  holder.scale.copy(object.scale);
  object.parent.add(holder).remove(object);

  const towardsEye = camera.isOrthographicCamera
    ? new THREE.Vector3(0, 0, 1)
    : object.position.clone().negate().normalize();
  const face = (mostTilt) => {
    holder.quaternion.setFromUnitVectors(UP, towardsEye);
    holder
      .rotateY(random.between(0, 2 * Math.PI))
      .rotateX(random.between(0, mostTilt))
      .rotateY(random.between(0, Math.PI));
  };
  face(MAX_TILT);

  const radius = holder.getWorldScale(new THREE.Vector3()).x;
  const distance = (-object.position.z * radius) / object.scale.x;
  const height = camera.isOrthographicCamera
    ? camera.top - camera.bottom
    : camera.getViewSize(distance, new THREE.Vector2()).y;
  const pixel = height / SIDE;
  const colour = () => hue(random.between(0, 100));
  fill({
    stage,
    random,
    holder,
    face,
    colour,
    lift: LIFT_PIXELS * pixel,
    gap: (GAP_PIXELS * pixel) / radius,
  });
  holder.traverse((part) => (part.renderOrder = object.renderOrder));
}

function show(stage, seed) {
  const { scene, camera, objects } = randomScene(seed, stage.calls);
  Object.assign(stage, { scene, camera });
  const random = new Random(seed, 1);
  const props = Object.values(PROPS);
  objects
    .filter((_, i) => i % 3 === 0)
    .forEach((object, i) => replace(stage, random, object, props[(seed + i) % props.length]));
}

/** A frame for each seed. */
function batch(first, count, settings) {
  const build = (stage) => Array.from({ length: count }, (_, i) => () => show(stage, first + i));
  return [
    `seeds ${first} to ${first + count - 1}, with shared planes`,
    fighting(build, { options: { stencil: true }, ...settings }),
  ];
}

/** Each seed takes a software driver a few tenths of a second to compile for, which sets how many there can be. */
const [QUICK_SEEDS, SEEDS_PER_SPEC] = [2, 6];
const SPECS = ['reversed-float', 'standard', 'fragment-log', 'fitted'];

export const SEEDED = Object.fromEntries([
  batch(0, QUICK_SEEDS, { spec: SPECS[0] }),
  ...SPECS.map((spec, i) => batch(QUICK_SEEDS + i * SEEDS_PER_SPEC, SEEDS_PER_SPEC, { spec, isSlow: true })),
]);
