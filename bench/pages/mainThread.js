import {
  BoxGeometry,
  DynamicDrawUsage,
  InstancedMesh,
  Mesh,
  MeshBasicMaterial,
  MeshStandardMaterial,
  HemisphereLight,
  PerspectiveCamera,
  Scene,
  ShaderMaterial,
  WebGLRenderer,
} from 'three';
import { DepthRenderer } from '../../src/library/index.ts';
import { hash } from '../../src/common/maths.ts';
import { alternate, HEIGHT, WIDTH } from './timing.js';

const MESHES = 5000;
/** Once a frame's objects outgrow the processor's caches, each pass over them costs more. */
const MANY_MESHES = 10000;
const INSTANCES = 100000;
const STRATEGIES = { reversed: 'reversed-float', fitted: 'fitted' };
/** Until the optimiser has been through the code, its time says little. */
const WARM_UP_FRAMES = 12;

/** In view, from 10 m to 1,000 km, so that `fitted` has its full load of slices to plan. */
function placeAt(i) {
  const z = 10 ** (1 + 5 * hash(i, 1));
  return [(hash(i, 2) - 0.5) * 0.8 * z, (hash(i, 3) - 0.5) * 0.8 * z, -z];
}

function crowd(materialFor, count = MESHES) {
  const [scene, box] = [new Scene(), new BoxGeometry()];
  for (let i = 0; i < count; i++) {
    const mesh = new Mesh(box, materialFor(i));
    mesh.position.set(...placeAt(i));
    scene.add(mesh);
  }
  return scene;
}

/** A renderer for each contender, so that none pays for undoing another's state. Nothing is rasterised, which would take the cores. */
function contender(scene, strategy, { before, Drawer = DepthRenderer } = {}) {
  const renderer = new WebGLRenderer();
  const gl = renderer.getContext();
  renderer.setSize(32, 32);
  gl.enable(gl.RASTERIZER_DISCARD);
  const drawer = strategy ? new Drawer(renderer, { strategy }) : renderer;
  const camera = new PerspectiveCamera(60, 1, 0.1, 2e8);
  const draw = () => (before?.(), drawer.render(scene, camera));
  for (let i = 0; i < WARM_UP_FRAMES; i++) draw();
  return { gl, draw, isCpuOnly: true, renderer };
}

/** A whole frame of a lit crowd, in which each box is some 20 pixels across. */
export function manyMeshes(coplanar) {
  const renderer = new WebGLRenderer({ preserveDrawingBuffer: true });
  const material = new MeshStandardMaterial();
  const scene = crowd(() => material);
  for (const mesh of scene.children) mesh.scale.setScalar(-mesh.position.z / 30);
  scene.add(new HemisphereLight());
  renderer.setSize(WIDTH, HEIGHT);
  const depth = new DepthRenderer(renderer, { coplanar });
  const camera = new PerspectiveCamera(60, WIDTH / HEIGHT, 0.1, 2e8);
  return { gl: renderer.getContext(), draw: () => depth.render(scene, camera) };
}

async function race(contenders, rounds) {
  const times = await alternate(contenders, rounds);
  for (const { renderer } of Object.values(contenders)) renderer.forceContextLoss();
  return times;
}

/**
 * The time that `render` keeps the main thread, against stock three.js, for each of some builds of the library.
 * `builds` holds their DepthRenderer classes, by a prefix for their keys.
 */
export async function raceCrowds(builds, rounds) {
  const [builtIn, shader] = [new MeshBasicMaterial(), new ShaderMaterial()];
  const crowds = {
    'MainThread/one built-in material': () => crowd(() => builtIn),
    'MainThread/a material each': () => crowd((i) => new MeshBasicMaterial({ color: i })),
    'MainThread/one ShaderMaterial': () => crowd(() => shader),
    TenThousand: () => crowd(() => builtIn, MANY_MESHES),
  };
  const races = {};
  for (const [name, build] of Object.entries(crowds)) {
    const scene = build();
    const contenders = {};
    for (const [key, strategy] of Object.entries(STRATEGIES))
      for (const [prefix, Drawer] of Object.entries(builds))
        contenders[prefix + key + name] = contender(scene, strategy, { Drawer });
    const times = await race({ ...contenders, stock: contender(scene) }, 3 * rounds);
    for (const key of Object.keys(contenders)) races[key] = { ours: times[key], peer: times.stock };
  }
  return races;
}

export async function mainThread(rounds) {
  const races = await raceCrowds({ '': DepthRenderer }, rounds);
  const swarm = new InstancedMesh(new BoxGeometry().setIndex([0, 2, 1]), new MeshBasicMaterial(), INSTANCES);
  swarm.instanceMatrix.setUsage(DynamicDrawUsage);
  for (let i = 0; i < INSTANCES; i++) swarm.instanceMatrix.array.set(placeAt(i), 16 * i + 12);
  // Moving them is the app's own work, so only its effect is here: the matrices have changed.
  const before = () => (swarm.instanceMatrix.needsUpdate = true);
  const pair = {
    ours: contender(swarm, 'fitted', { before }),
    peer: contender(swarm, 'reversed-float', { before }),
  };
  return { ...races, fittedMovingInstances: await race(pair, rounds) };
}
