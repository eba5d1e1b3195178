/* Scenes of any number of objects, each of which loads another part of the search for shared planes. */
import {
  BoxGeometry,
  EdgesGeometry,
  InstancedMesh,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  PlaneGeometry,
  Scene,
  Vector3,
} from 'three';
import { hash } from '../../src/common/maths.ts';
import { HEIGHT, WIDTH } from './timing.js';

/** All scenes share these, so that a new scene's first frame compiles nothing. */
const OPAQUE = new MeshBasicMaterial();
const GLASS = new MeshBasicMaterial({ transparent: true, opacity: 0.5 });
const INK = new LineBasicMaterial();

/** Radians. Points that are this far apart in longitude cover a sphere evenly. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

const square = (side) => new PlaneGeometry(side, side).rotateX(-Math.PI / 2);
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** The middle of a cell 1 m wide, in a square of `count` cells. More objects take more room, and each keeps as many neighbours. */
function cell(i, count) {
  const across = Math.ceil(Math.sqrt(count));
  return new Vector3((i % across) - across / 2, 0, Math.floor(i / across) - across / 2);
}

function placed(object, position) {
  object.position.copy(position);
  return object;
}

const inCells = (count, geometry, material) =>
  times(count, (i) => placed(new Mesh(geometry, material), cell(i, count)));

/** Two objects in each cell, with each cell at a height of its own. */
const inPairs = (count, make) =>
  times(count, (i) => placed(make(i % 2), cell(i >> 1, count / 2).setY(hash(i >> 1, 1))));

function rugsOnSlabs(count) {
  const shapes = [new BoxGeometry(0.8, 0.2, 0.8).translate(0, -0.1, 0), square(0.5)];
  return inPairs(count, (member) => new Mesh(shapes[member], OPAQUE));
}

/** Each gives the objects, and perhaps what moves them before each frame. */
const KINDS = {
  'separate meshes': (count) => ({ objects: inCells(count, new BoxGeometry(0.5, 0.5, 0.5), OPAQUE) }),
  'touching tiles': (count) => ({ objects: inCells(count, new BoxGeometry(1, 0.2, 1), OPAQUE) }),
  'overlapping pairs': (count) => ({ objects: rugsOnSlabs(count) }),
  'transparent flats on a globe'(count) {
    // A square metre for each. All their planes are equally far from the origin.
    const radius = Math.sqrt(count / (4 * Math.PI));
    const geometry = new PlaneGeometry(0.5, 0.5);
    const objects = times(count, (i) => {
      const flat = new Mesh(geometry, GLASS);
      flat.position.setFromSphericalCoords(radius, Math.acos(1 - (2 * i + 1) / count), i * GOLDEN_ANGLE);
      flat.lookAt(flat.position.clone().multiplyScalar(2));
      return flat;
    });
    return { objects };
  },
  'overlapping transparent flats': (count) => ({ objects: inCells(count, square(1.4), GLASS) }),
  'lines on faces'(count) {
    const box = new BoxGeometry(0.5, 0.5, 0.5);
    const edges = new EdgesGeometry(box);
    return {
      objects: inPairs(count, (member) => (member ? new LineSegments(edges, INK) : new Mesh(box, OPAQUE))),
    };
  },
  'overlapping instances'(count) {
    const mesh = new InstancedMesh(new BoxGeometry(1.2, 0.2, 1.2), OPAQUE, count);
    for (let i = 0; i < count; i++) mesh.setMatrixAt(i, new Matrix4().setPosition(cell(i, count)));
    return { objects: [mesh] };
  },
  'moving objects'(count) {
    const objects = rugsOnSlabs(count);
    const homes = objects.map(({ position }) => position.x);
    // Each slides in its own plane, and stays in its cell.
    const move = (frame) =>
      objects.forEach(({ position }, i) => (position.x = homes[i] + 0.05 * Math.sin(frame + i)));
    return { objects, move };
  },
  'a turning root': (count) => ({
    objects: rugsOnSlabs(count),
    move: (frame, scene) => scene.rotation.set(0.2 * Math.sin(frame), 0.1 * frame, 0),
  }),
};
export const CROWD_KINDS = Object.keys(KINDS);

/** A scene, a camera that sees all of it, and `step`, which makes one frame's changes. */
export function crowdOf(kind, count) {
  const { objects, move } = KINDS[kind](count);
  const scene = new Scene();
  for (const object of objects) scene.add(object);
  const side = Math.sqrt(count);
  const camera = new PerspectiveCamera(60, WIDTH / HEIGHT, 0.1, 10 * side);
  camera.position.set(0.3, 1.3, 0.8).multiplyScalar(side);
  camera.lookAt(0, 0, 0);
  let frame = 0;
  return { scene, camera, step: () => move?.(frame++, scene) };
}
