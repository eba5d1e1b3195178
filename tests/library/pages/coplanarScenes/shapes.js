import * as THREE from 'three';

export const [RED, GREEN, BLUE, YELLOW, GREY, WHITE] = [
  0xe03020, 0x20c040, 0x3060f0, 0xf0d020, 0x606060, 0xffffff,
];
/** Steps of the golden angle, so that neighbours differ. */
export const hue = (i) => new THREE.Color().setHSL((0.381 * i) % 1, 1, 0.5);

export const paint = (color, more) => new THREE.MeshBasicMaterial({ color, ...more });
export const glass = (color, more) => paint(color, { transparent: true, opacity: 0.6, ...more });
export const ink = (color, more) => new THREE.LineBasicMaterial({ color, ...more });

/** A square in the plane y = 0. Squares with unlike turns round their depth unlike, and so fight. */
export const square = (side, turn = 0) =>
  new THREE.PlaneGeometry(side, side).rotateX(-Math.PI / 2).rotateY(turn);
export const flat = (material, side, turn) => new THREE.Mesh(square(side, turn), material);
export const ball = (material, radius) => new THREE.Mesh(new THREE.IcosahedronGeometry(radius, 1), material);

export const geometryOf = (positions) =>
  new THREE.BufferGeometry().setAttribute('position', new THREE.Float32BufferAttribute(positions, 3));

/** The ends of the lines of a square grid in the plane y = 0. */
export function gridPositions(side, cells) {
  const half = side / 2;
  return Array.from({ length: cells + 1 }, (_, i) => (side * i) / cells - half).flatMap((at) =>
    [
      [at, 0, -half],
      [at, 0, half],
      [-half, 0, at],
      [half, 0, at],
    ].flat(),
  );
}
export const grid = (material, side, cells) =>
  new THREE.LineSegments(geometryOf(gridPositions(side, cells)), material);

/** The middles of the cells of a square lattice in the plane y = 0. */
export const lattice = (across, spacing) =>
  Array.from({ length: across ** 2 }, (_, i) =>
    [(i % across) - (across - 1) / 2, 0, Math.floor(i / across) - (across - 1) / 2].map((at) => at * spacing),
  );

export function coloured(geometry, color) {
  const colours = Array(geometry.attributes.position.count).fill(new THREE.Color(color).toArray());
  return geometry.setAttribute('color', new THREE.Float32BufferAttribute(colours.flat(), 3));
}

/** An instance at each place, in a colour of its own. */
export function instances(geometry, material, places) {
  const mesh = new THREE.InstancedMesh(geometry, material, places.length);
  places.forEach((place, i) => {
    mesh.setMatrixAt(i, new THREE.Matrix4().setPosition(...place));
    mesh.setColorAt(i, hue(i));
  });
  return mesh;
}

/**
 * A floor, and then a rug that must show on it. three.js draws opaque objects in the order in which their materials
 * were made, so the rug is drawn first, and an exact tie goes the wrong way too.
 */
export function rugOnFloor(stage, { rug: rugLook, floor: floorLook } = {}) {
  const rug = flat(paint(GREEN, rugLook), 2.4, 0.4);
  const floor = stage.add(flat(paint(RED, floorLook), 4.5));
  return { floor, rug: stage.add(stage.lifted(rug), 0.2, 0, 0.1) };
}
