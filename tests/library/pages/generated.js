/* Seeded scenes: programs of passes to compare with stock three.js, and crowds to hold `fitted` to its rules. */
import * as THREE from 'three';
import { DepthRenderer } from '../../../dist/lib/index.js';
import { Random } from '../../../src/common/maths.ts';
import { showing } from './props.js';
import * as rig from './rig.js';

const { SIDE } = rig;
const project = (body) => (colour) => rig.custom(colour, `void main() { ${body} }`);
/** Ways to paint something one flat colour. */
const LOOKS = [
  (color) => new THREE.MeshBasicMaterial({ color }),
  (emissive) => new THREE.MeshLambertMaterial({ color: 0, emissive }),
  (color) => Object.assign(new THREE.MeshBasicMaterial({ color }), { onBeforeCompile() {} }),
  rig.custom,
  project(
    'vec4 eye = modelViewMatrix * vec4(position, 1.0); vec4 clip = projectionMatrix * eye; gl_Position = clip;',
  ),
  project('gl_Position = projectionMatrix * viewMatrix * modelMatrix * vec4(position, 1.0);'),
];
const BLENDS = [
  {},
  {},
  { transparent: true, opacity: 0.5 },
  { transparent: true, blending: THREE.AdditiveBlending, depthWrite: false },
  { depthWrite: false },
  { depthFunc: THREE.GreaterDepth, depthWrite: false },
  { colorWrite: false },
];

/** One renderer for all seeds of a kind, so that programs are compiled once. */
const benches = new Map();
function benchFor(options) {
  const key = JSON.stringify(options);
  if (!benches.has(key)) {
    const { renderer } = rig.createSet(options);
    const warnings = [];
    benches.set(key, {
      renderer,
      warnings,
      depth: new DepthRenderer(renderer, { onWarning: (text) => warnings.push(text) }),
    });
  }
  return benches.get(key);
}

/** Each object has a stretch of distance to itself, so stock depth orders them all. */
function* scenery(random, first) {
  for (let z = first; ; z *= 1.09) {
    const material = Object.assign(
      random.pick(LOOKS)(Math.floor(random.between(0, 0xffffff))),
      random.pick(BLENDS),
    );
    const shape = random.pick([
      new THREE.PlaneGeometry(),
      new THREE.CircleGeometry(0.5),
      new THREE.BoxGeometry(1, 1, 0.02),
    ]);
    const kind = material.isShaderMaterial ? 0 : random.between();
    const object =
      kind > 0.8
        ? new THREE.InstancedMesh(shape, material, 1)
        : kind > 0.7
          ? new THREE.LineSegments(new THREE.EdgesGeometry(new THREE.PlaneGeometry()), material)
          : new THREE.Mesh(shape, material);
    object.position.set(random.between(-0.3, 0.3) * z, random.between(-0.3, 0.3) * z, -z);
    object.rotation.set(random.between(-0.05, 0.05), 0, random.between(0, 6));
    object.scale.setScalar(random.between(0.2, 0.5) * z);
    yield Object.assign(object, { renderOrder: random.pick([0, 0, 1, -1]) });
  }
}

/** A list of steps, each a function of the drawer. */
function program(seed, renderer) {
  const random = new Random(seed, 10);
  // Some scenes lie far enough away for `fitted` to slice them.
  const unit = random.pick([1, 1e3, 1e6]);
  const objects = Array.from(scenery(random, 3 * unit).take(16));
  const camera = new THREE.PerspectiveCamera(50, 1, unit, 100 * unit);
  if (random.chance(0.3)) camera.setViewOffset(150, 150, 10, 20, 128, 128);
  if (random.chance(0.2)) camera.projectionMatrix.elements[2] = 0.02;
  const depthTexture = random.chance(0.5)
    ? new THREE.DepthTexture(SIDE, SIDE, random.pick([THREE.FloatType, THREE.UnsignedIntType]))
    : null;
  const target = random.chance(0.5) ? new THREE.WebGLRenderTarget(SIDE, SIDE, { depthTexture }) : null;
  const show = showing(renderer, 'value');
  const scenes = [0, 1, 2, 3].map(() => new THREE.Scene());
  for (const object of objects) random.pick(scenes).add(object);
  const scissor = (box) => {
    renderer.setScissorTest(!target && box !== null);
    if (box) renderer.setScissor(...box);
    if (target) Object.assign(target, { scissorTest: box !== null }).scissor.fromArray(box ?? [0, 0, 1, 1]);
    renderer.setRenderTarget(target);
  };
  const steps = [() => (scissor(null), renderer.clear())];
  for (const scene of scenes) {
    const box = random.chance(0.3)
      ? [0, 0, 0, 0].map((_, i) => Math.round(random.between(0, 50)) + (i > 1 ? 40 : 0))
      : null;
    const cleared = random.chance(0.3) && [random.chance(0.3), random.chance(0.8), true];
    const flags = {
      autoClear: random.chance(0.25),
      autoClearColor: random.chance(0.3),
      autoClearDepth: random.chance(0.5),
    };
    const isStock = random.chance(0.25);
    steps.push((drawer) => {
      scissor(box);
      if (cleared) renderer.clear(...cleared);
      Object.assign(renderer, flags);
      (isStock ? renderer : drawer).render(scene, camera);
    });
  }
  steps.push(() => {
    scissor(null);
    Object.assign(renderer, { autoClear: true, autoClearColor: true, autoClearDepth: true });
    if (target) show(target.texture);
  });
  return steps;
}

/** For each seed and spec that differ from stock: by how many pixels. */
export function againstStock(seeds, specs) {
  const faults = [];
  let colours = 0;
  for (let seed = 0; seed < seeds; seed++) {
    const { renderer, depth, warnings } = benchFor({ stencil: seed % 2 === 1 });
    const steps = program(seed, renderer);
    const picture = (drawer) => (steps.forEach((step) => step(drawer)), rig.read(renderer));
    const stock = picture(renderer);
    colours += new Set(new Uint32Array(stock.buffer)).size;
    for (const spec of specs) {
      depth.setStrategy(spec);
      const pixels = rig.countDifferent(stock, picture(depth));
      const glError = renderer.getContext().getError();
      if (pixels || glError || warnings.length)
        faults.push({ seed, spec, pixels, glError, warnings: warnings.splice(0) });
    }
  }
  return { faults, colours };
}

const GRID = 8;
/** The frame is 80 m across at 100,000 km. */
const HALF_ANGLE = 4e-7;

/**
 * Pairs of tilted plates, each in a cell of its own, with things among them that `fitted` must not mind.
 * Returns the pairs whose red back plate shows. `gapAt` gives each pair's gap.
 */
function crowd(seed, count, gapAt, spec, options = {}) {
  const { renderer, depth } = benchFor(options);
  const random = new Random(seed, 11);
  const camera = new THREE.PerspectiveCamera((360 / Math.PI) * Math.atan(HALF_ANGLE), 1, 0.1, 2e8);
  const scene = new THREE.Scene();
  const cells = Math.max(Math.ceil(Math.sqrt(count)), GRID);
  const pairs = Array.from({ length: count }, (_, i) => {
    const z = i === 0 ? 1e8 : 10 ** random.between(0, 8);
    const [column, row, gap] = [i % cells, Math.floor(i / cells), gapAt(z)];
    const side = (2 * HALF_ANGLE * z) / cells;
    const tilt = new THREE.Euler(random.between(-0.02, 0.02), random.between(-0.02, 0.02));
    for (const [colour, behind, share] of [
      [0x00ff00, 0, 1],
      [0xff0000, gap, 0.8],
    ]) {
      const mesh = rig.plate(random.pick(LOOKS)(colour), 1);
      mesh.scale.setScalar(side * share);
      mesh.rotation.copy(tilt);
      mesh.position.set((column + 0.5 - cells / 2) * side, (row + 0.5 - cells / 2) * side, -z - behind);
      scene.add(Object.assign(mesh, { renderOrder: behind ? 1 : 0 }));
    }
    return { z, column, row, gap };
  });
  for (let i = 0; i < 30; i++) {
    const unseen = new THREE.Mesh(
      new THREE.BoxGeometry(),
      Object.assign(random.pick(LOOKS)(0), { colorWrite: false, depthWrite: false }),
    );
    const z = 10 ** random.between(0, 8);
    const isOffScreen = i % 3 > 0;
    unseen.position.set(isOffScreen ? z : 0, 0, -z);
    unseen.scale.set(1, 1, isOffScreen ? 1 : z);
    scene.add(Object.assign(unseen, { frustumCulled: false }));
  }
  depth.setStrategy(spec);
  depth.render(scene, camera);
  const pixels = rig.read(renderer);
  return pairs.flatMap(({ z, column, row, gap }) => {
    const at = (x, y) =>
      4 * (Math.floor(((row + y) * SIDE) / cells) * SIDE + Math.floor(((column + x) * SIDE) / cells));
    const spots = [0.3, 0.5, 0.7].flatMap((x) => [0.3, 0.5, 0.7].map((y) => at(x, y)));
    const isClean = spots.every((i) => pixels[i] === 0 && pixels[i + 1] === 255);
    return isClean && depth.stepAt(z) < gap ? [] : [{ seed, z, isClean, step: depth.stepAt(z) }];
  });
}

const overSeeds = (seeds, task) => Array.from({ length: seeds }, (_, seed) => task(seed)).flat();

export const millimetres = (seeds, spec, options) =>
  overSeeds(seeds, (seed) => crowd(seed, 50, () => 0.001, spec, options));

/** Far past its capacity, with gaps of four of reversed float's coarsest steps. */
export const overCapacity = (seeds) =>
  overSeeds(seeds, (seed) => crowd(seed, 400, (z) => 4.8e-7 * z, 'fitted'));

/** Half-clear sheets that run through many slices, each after a pre-pass. Returns the shades that came out. */
export function shadesOfGlass(seed) {
  const { renderer, depth } = benchFor({});
  const random = new Random(seed, 12);
  const camera = new THREE.PerspectiveCamera(60, 1, random.pick([0.01, 1]), 1e7);
  camera.rotation.set(-0.02, random.between(0, 6), random.between(-0.3, 0.3), 'YXZ');
  const scene = new THREE.Scene().add(camera);
  const cells = random.pick([1, 30]);
  const sheet = new THREE.PlaneGeometry(4e4, 4e4, cells, cells).rotateX(-Math.PI / 2).translate(0, -900, 0);
  const look = (index, more) => Object.assign(LOOKS[index](0xffffff), more);
  scene.add(
    Object.assign(new THREE.Mesh(sheet, look(0, { colorWrite: false })), { renderOrder: -1 }),
    new THREE.Mesh(
      sheet,
      look(random.pick([0, 2]), {
        transparent: true,
        opacity: 0.5,
        depthFunc: random.pick([THREE.EqualDepth, THREE.LessEqualDepth]),
      }),
    ),
  );
  const alone = (renderer.render(scene, camera), rig.read(renderer));
  for (let i = 0; i < 20; i++)
    camera.add(
      rig.plate(look(0, { colorWrite: false, depthWrite: false }), 9).translateZ(-random.between(2e3, 2e4)),
    );
  depth.setStrategy('fitted');
  depth.render(scene, camera);
  const pixels = rig.read(renderer);
  const covered = (i) => [-4 * SIDE, 0, 4 * SIDE].every((step) => (alone[i + step] ?? 1) > 0);
  return {
    slices: depth.uniforms.pdSliceCount.value,
    shades: [...new Set(pixels.filter((_, i) => i % 4 === 0 && covered(i)))],
  };
}
