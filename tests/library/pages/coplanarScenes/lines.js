/* Lines and points on faces, on one another, and just behind a face. */
import * as THREE from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { outline } from './outline.js';
import {
  BLUE,
  flat,
  geometryOf,
  GREEN,
  GREY,
  grid,
  gridPositions,
  ink,
  lattice,
  paint,
  RED,
  WHITE,
  YELLOW,
} from './shapes.js';
import { fighting, LIFT, sound } from './Stage.js';

/** Each with the lift that clears its half width, and a gap at which stock hides most of it. */
const MARKS = {
  'thin lines': { make: () => grid(ink(YELLOW), 3.5, 8), lift: LIFT, gap: 0.025 },
  'fat lines': {
    make: () =>
      new LineSegments2(
        new LineSegmentsGeometry().setPositions(gridPositions(3.5, 4)),
        new LineMaterial({ color: YELLOW, linewidth: 4 }),
      ),
    lift: 4 * LIFT,
    gap: 0.08,
  },
  points: {
    make: () =>
      new THREE.Points(
        geometryOf(lattice(6, 0.65).flat()),
        new THREE.PointsMaterial({ color: YELLOW, size: 5, sizeAttenuation: false }),
      ),
    lift: 4 * LIFT,
    gap: 0.1,
  },
};

function marksOnFloor(stage, { make, lift }) {
  stage.add(stage.lifted(make(), lift));
  stage.add(flat(paint(BLUE), 4.5));
}

function marksUnderLid(stage, { make, gap }) {
  stage.add(flat(paint(BLUE), 4.5));
  stage.add(stage.hidden(make()), 0, -gap, 0);
}

/** Those lines of a grid that run along z. */
function parallels(material, side, cells) {
  const positions = gridPositions(side, cells).filter((_, i) => i % 12 < 6);
  return new THREE.LineSegments(geometryOf(positions), material);
}

/**
 * A grid, and then a shorter one along the same lines. The later is drawn first, whether three.js goes by
 * material or by distance.
 */
function gridOnGrid(stage, look) {
  // Where the lines of one see-through grid cross, blending once and blending twice are both right.
  const make = look?.transparent ? parallels : grid;
  const later = make(ink(RED, look), 2, 4);
  stage.add(stage.lifted(make(ink(WHITE, look), 4, 8)));
  stage.add(stage.lifted(later, 4 * LIFT), -0.5, 0, -0.5);
  if (look?.transparent) stage.inTurn(later, 1);
}
const SEE_THROUGH = { transparent: true, opacity: 0.7 };

/** Hills too low to hide one another. */
function hills() {
  const geometry = new THREE.PlaneGeometry(4.5, 4.5, 6, 6).rotateX(-Math.PI / 2);
  const { position } = geometry.attributes;
  for (let i = 0; i < position.count; i++) position.setY(i, 0.1 * Math.sin(2.4 * i));
  return geometry;
}

function wireframeOver(stage, solidLook) {
  const geometry = hills();
  stage.add(new THREE.Mesh(geometry, paint(BLUE, solidLook)));
  stage.add(stage.lifted(new THREE.Mesh(geometry, paint(WHITE, { wireframe: true })), 2 * LIFT));
}

const MSAA = { options: { antialias: true }, isSlow: true };

export const LINES = {
  ...Object.fromEntries(
    Object.entries(MARKS).flatMap(([name, marks]) => [
      [`${name} on a floor`, fighting((stage) => marksOnFloor(stage, marks))],
      [`${name} just under a lid`, sound((stage) => marksUnderLid(stage, marks))],
    ]),
  ),
  'thin lines on a floor, with MSAA': fighting(
    (stage) => marksOnFloor(stage, { ...MARKS['thin lines'], lift: 4 * LIFT }),
    MSAA,
  ),
  'thin lines just under a lid, with MSAA': sound(
    (stage) => marksUnderLid(stage, { ...MARKS['thin lines'], gap: 0.04 }),
    MSAA,
  ),
  'thin lines on a floor, and more just under it': fighting((stage) => {
    marksOnFloor(stage, MARKS['thin lines']);
    stage.add(stage.hidden(grid(ink(RED), 3.5, 7)), 0, -MARKS['thin lines'].gap, 0);
  }),

  'lines on lines': fighting((stage) => gridOnGrid(stage)),
  'transparent lines on lines': fighting((stage) => gridOnGrid(stage, SEE_THROUGH)),
  'lines on lines on a floor': fighting((stage) => {
    gridOnGrid(stage);
    stage.add(flat(paint(GREY), 4.5));
  }),
  'transparent lines on lines on a floor': fighting((stage) => {
    gridOnGrid(stage, SEE_THROUGH);
    stage.add(flat(paint(GREY), 4.5));
  }),
  'lines on lines just under a lid': sound((stage) => {
    stage.add(flat(paint(GREY), 4.5), 0, MARKS['thin lines'].gap, 0);
    stage.add(stage.hidden(grid(ink(WHITE), 4, 8)));
    stage.add(stage.hidden(grid(ink(RED), 2, 4)));
  }),
  'axes on a GridHelper': fighting((stage) => {
    const axes = stage.lifted(new THREE.AxesHelper(2.9));
    stage.add(new THREE.GridHelper(8, 8));
    stage.add(axes);
    return stage.lookAround();
  }),

  // Of 1,000. Where six faces meet, a line's pixel may lie on one that the line does not.
  'a wireframe over its solid': fighting((stage) => wireframeOver(stage), { strayPixels: 12 }),
  'a wireframe over a solid with a polygonOffset': sound((stage) =>
    wireframeOver(stage, { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 }),
  ),
  'an outlined box': fighting((stage) => {
    const edges = ink(WHITE);
    outline(
      stage,
      stage.add(new THREE.Mesh(new THREE.BoxGeometry(3, 2, 2.5), paint(GREEN))),
      edges,
      2 * LIFT,
    );
  }),
  'an outlined box just under an outlined slab': fighting((stage) => {
    const edges = ink(WHITE);
    const slab = stage.add(new THREE.Mesh(new THREE.BoxGeometry(4, 0.03, 4), paint(GREY)));
    const box = stage.add(
      stage.hidden(new THREE.Mesh(new THREE.BoxGeometry(2, 0.5, 2), paint(GREEN))),
      0,
      -0.27,
      0,
    );
    outline(stage, slab, edges);
    box.add(new THREE.LineSegments(new THREE.EdgesGeometry(box.geometry), ink(RED)));
  }),
};
