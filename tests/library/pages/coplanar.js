/* Surfaces in one plane, whose right picture is known: the layers painted in order, with no depth test. */
import * as THREE from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { DepthRenderer } from '../../../dist/lib/index.js';
import { Random } from '../../../src/common/maths.ts';
import * as rig from './rig.js';

const colourOf = (i) => new THREE.Color().setHSL((0.381 * i) % 1, 1, 0.5);
const basic = (i, more) =>
  new THREE.MeshBasicMaterial({ color: colourOf(i), side: THREE.DoubleSide, ...more });

function patch(random) {
  const cells = random.pick([1, 1, 2, 7]);
  return new THREE.PlaneGeometry(random.between(1, 4), random.between(1, 4), cells, cells)
    .rotateZ(random.between(0, 6))
    .translate(random.between(-1, 1), random.between(-1, 1), 0);
}

const ruled = (random) => Array.from({ length: 36 }, (_, i) => (i % 3 === 2 ? 0 : random.between(-2, 2)));
const pointsOf = (numbers) =>
  new THREE.BufferGeometry().setAttribute('position', new THREE.Float32BufferAttribute(numbers, 3));

/** Each makes one layer in the plane z = 0. */
const FACES = {
  plain: (random, i) => new THREE.Mesh(patch(random), basic(i)),
  merged(random, i) {
    const parts = [0, 1, 2].map((k) => {
      const part = patch(random);
      const colours = Array.from({ length: part.attributes.position.count }, () =>
        colourOf(i + k / 3).toArray(),
      );
      return part.setAttribute('color', new THREE.Float32BufferAttribute(colours.flat(), 3));
    });
    return new THREE.Mesh(mergeGeometries(parts), basic(0, { color: 0xffffff, vertexColors: true }));
  },
  instanced(random, i) {
    const mesh = new THREE.InstancedMesh(patch(random), basic(0, { color: 0xffffff }), 3);
    for (let k = 0; k < 3; k++) {
      mesh.setMatrixAt(k, new THREE.Matrix4().makeRotationZ(k).scale(new THREE.Vector3(0.7, 0.7, 1)));
      mesh.setColorAt(k, colourOf(i + k / 3));
    }
    return mesh;
  },
  cutOut(random, i) {
    const map = new THREE.DataTexture(new Uint8Array([255, 255, 255, 255, 0, 0, 0, 0]), 2, 1);
    return new THREE.Mesh(
      patch(random),
      basic(i, { map: Object.assign(map, { needsUpdate: true }), alphaTest: 0.5 }),
    );
  },
  lowered(random, i) {
    const vertex =
      'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position - vec3(0, 0, 1), 1.0); }';
    const material = Object.assign(rig.custom(colourOf(i), vertex), { side: THREE.DoubleSide });
    return new THREE.Mesh(patch(random).translate(0, 0, 1), material);
  },
  skinned(random, i) {
    const geometry = patch(random).translate(0, 0, 1);
    const { count } = geometry.attributes.position;
    geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(4 * count, 4));
    geometry.setAttribute(
      'skinWeight',
      new THREE.Float32BufferAttribute(
        Array.from({ length: 4 * count }, (_, k) => Number(k % 4 === 0)),
        4,
      ),
    );
    const bone = new THREE.Bone();
    const mesh = new THREE.SkinnedMesh(geometry, basic(i)).add(bone);
    mesh.bind(new THREE.Skeleton([bone]));
    bone.position.z = -1;
    return Object.assign(mesh, { frustumCulled: false });
  },
  clipped: (random, i) =>
    new THREE.Mesh(
      patch(random),
      basic(i, { clippingPlanes: [new THREE.Plane(new THREE.Vector3(1, 0, 0), 0)] }),
    ),
};
const DECAL = (random, i) =>
  new THREE.Mesh(patch(random), basic(i, { transparent: true, opacity: 0.5, forceSinglePass: true }));
const LINES = {
  thin: (random) => new THREE.LineSegments(pointsOf(ruled(random)), new THREE.LineBasicMaterial()),
  fat: (random) =>
    new LineSegments2(
      new LineSegmentsGeometry().setPositions(ruled(random)),
      new LineMaterial({ linewidth: 5 }),
    ),
  wide: (random) =>
    new LineSegments2(
      new LineSegmentsGeometry().setPositions(ruled(random)),
      new LineMaterial({ linewidth: 0.15, worldUnits: true }),
    ),
  points: (random) =>
    new THREE.Points(pointsOf(ruled(random)), new THREE.PointsMaterial({ size: 7, sizeAttenuation: false })),
};

function layersOf(seed) {
  const random = new Random(seed, 22);
  const faces = Array.from({ length: 5 }, (_, i) => random.pick(Object.values(FACES))(random, i));
  const raised = Object.assign(FACES.plain(random, 5), { renderOrder: 1 });
  const lines = Object.values(LINES)[seed % 4](random);
  const decals = seed % 3 === 0 ? [DECAL(random, 6), DECAL(random, 7)] : [];
  // In cells, since SwiftShader tilts a vast triangle that passes behind the eye.
  const side = random.pick([8, 8, 300]);
  const floor = new THREE.Mesh(
    new THREE.PlaneGeometry(side, side, Math.ceil(side / 10), Math.ceil(side / 10)),
    basic(8),
  );
  // A callback keeps an object out of the runs whose depth is drawn together.
  if (seed % 2) faces[2].onBeforeRender = () => faces[2].updateMatrixWorld();
  // The lines come first, and `raised` early, so that neither wins by its place.
  const group = new THREE.Object3D().add(lines, floor, raised, ...faces, ...decals);
  group.rotation.set(random.between(0, 6), random.between(0, 6), random.between(0, 6));
  group.position.setScalar(random.between(-0.3, 0.3));

  const distance = random.pick([6, 6, 60]);
  const camera =
    seed % 5 === 4
      ? new THREE.OrthographicCamera(-3, 3, 3, -3, -500, 500)
      : new THREE.PerspectiveCamera((360 / Math.PI) * Math.atan(3 / distance), 1, 1, 2000);
  const tilt = random.pick([0, 0.4, 0.8, 1.2, Math.PI - 0.7]);
  camera.position
    .set(0, Math.sin(tilt), Math.cos(tilt))
    .applyAxisAngle(new THREE.Vector3(0, 0, 1), random.between(0, 6));
  camera.position.multiplyScalar(distance).applyEuler(group.rotation);
  camera.lookAt(0, 0, 0);
  return {
    scene: new THREE.Scene().add(group),
    camera,
    lines,
    painted: [floor, ...faces, raised, ...decals, lines],
  };
}

/** Draws with no depth test, one layer after another. Lines go over decals too. */
function paint(renderer, { scene, camera, painted }) {
  renderer.clear();
  renderer.autoClear = false;
  for (const layer of painted) {
    for (const each of painted) each.visible = each === layer;
    layer.material.depthTest = false;
    renderer.render(scene, camera);
    layer.material.depthTest = true;
  }
  for (const each of painted) each.visible = true;
  renderer.autoClear = true;
  return rig.read(renderer);
}

/** Wrong pixels in seeded scenes, with the switch off and on, and with the lines moved well behind the floor. */
export function seeded(seeds, specs, options) {
  const set = rig.createSet(options);
  const { renderer } = set;
  renderer.localClippingEnabled = true;
  const depth = new DepthRenderer(renderer, { onWarning() {} });
  const rows = seeds.flatMap((seed) => {
    const layers = layersOf(seed);
    const { scene, camera, lines, painted } = layers;
    const right = paint(renderer, layers);
    lines.visible = false;
    const bare = paint(renderer, { ...layers, painted: painted.slice(0, -1) });
    lines.visible = true;
    const wrong = (coplanar, expected) => {
      depth.coplanar = coplanar;
      depth.render(scene, camera);
      return rig.countDifferent(expected, rig.read(renderer));
    };
    return specs.map((spec) => {
      depth.setStrategy(spec);
      const [off, on] = [wrong('off', right), wrong('last', right)];
      lines.position.z = -0.8 * Math.sign(lines.parent.worldToLocal(camera.position.clone()).z);
      const hidden = wrong('last', bare);
      lines.position.z = 0;
      return { seed, spec, off, on, hidden };
    });
  });
  rig.discard(set);
  return rows;
}

/** What else the switch must leave as it is. */
export function sideEffects(spec) {
  const set = rig.createSet({ stencil: true });
  const { renderer, scene, camera, add } = set;
  const counting = { stencilWrite: true, stencilZPass: THREE.IncrementStencilOp };
  const first = add(rig.plate(basic(0, counting), 3).rotateY(0.5));
  // A real gap of a pixel's slope, a surface that crosses, and one that shows only where the first was counted once.
  add(rig.plate(basic(1), 2).rotateY(0.5), 0, 0, -0.03);
  add(rig.plate(basic(2), 2).rotateY(-0.6), 0, 1, 0);
  add(
    rig.plate(basic(3, { stencilWrite: true, stencilRef: 1, stencilFunc: THREE.EqualStencilFunc }), 1),
    0,
    -1.2,
    1,
  ).renderOrder = 1;
  renderer.render(scene, camera);
  const [stock, materials] = [rig.read(renderer), JSON.stringify([first.material, first.material.version])];
  let callbacks = 0;
  first.onBeforeRender = first.onAfterRender = () => callbacks++;
  new DepthRenderer(renderer, { strategy: spec, coplanar: 'last' }).install();
  renderer.render(scene, camera);
  const different = rig.countDifferent(stock, rig.read(renderer));
  rig.discard(set);
  return {
    different,
    callbacks,
    isUnchanged: materials === JSON.stringify([first.material, first.material.version]),
  };
}

/** Pixels that the switch changes, in the scene that `build` makes. */
function differentFromStock(build, options) {
  const set = rig.createSet(options);
  const { renderer, scene, camera } = set;
  build(set);
  renderer.render(scene, camera);
  const stock = rig.read(renderer);
  new DepthRenderer(renderer, { coplanar: 'last' }).render(scene, camera);
  const different = rig.countDifferent(stock, rig.read(renderer));
  rig.discard(set);
  return different;
}

/** Pixels that differ from stock, in a scene where depth drawn too early would show. */
export const runs = () =>
  differentFromStock(({ scene, add }) => {
    const inOrder = (mesh, ...position) =>
      Object.assign(add(mesh, ...position), { renderOrder: scene.children.length });
    inOrder(rig.plate(basic(0), 3));
    // Each of these is in front of the first, and leaves it to be seen.
    inOrder(rig.plate(basic(1, { colorWrite: false }), 1), -1, 1, 0.5);
    inOrder(rig.plate(basic(2, { blending: THREE.AdditiveBlending }), 1), 1, 1, 0.5);
    const moved = inOrder(rig.plate(basic(3), 1), -1, -1, 0.5);
    moved.onBeforeRender = () => moved.matrixWorld.setPosition(0, 0, 0.5);
    inOrder(rig.plate(new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0 }), 1), 1, -1, 0.5);
  });

/** Each adds plates whose picture rests on the order of their draws. */
const ORDERED = {
  'a pre-pass of its own'({ add }) {
    add(rig.plate(basic(0, { colorWrite: false }), 2).rotateY(0.5));
    add(rig.plate(basic(1, { depthFunc: THREE.EqualDepth }), 2).rotateY(0.5)).renderOrder = 1;
  },
  'a stencil that is written before its writer is hidden'({ add }) {
    const stencil = { stencilWrite: true, stencilRef: 1 };
    add(rig.plate(basic(0, { ...stencil, stencilZPass: THREE.ReplaceStencilOp }), 1));
    add(rig.plate(basic(1), 2), 0, 0, 0.5).renderOrder = 1;
    add(rig.plate(basic(2, { ...stencil, stencilFunc: THREE.EqualStencilFunc }), 2), 0, 0, 1).renderOrder = 2;
  },
  'the renderOrder of a group'({ add }) {
    add(new THREE.Group().add(rig.plate(basic(0), 2))).renderOrder = 1;
    add(rig.plate(basic(1), 2));
  },
};

/** For each of those, the pixels that differ from stock. */
export const ordered = () =>
  Object.entries(ORDERED).map(([name, build]) => ({
    name,
    different: differentFromStock(build, { stencil: true }),
  }));
