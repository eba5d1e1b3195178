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
const WARM_UP_FRAMES = 25;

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

function movingInstances() {
  const swarm = new InstancedMesh(new BoxGeometry().setIndex([0, 2, 1]), new MeshBasicMaterial(), INSTANCES);
  swarm.instanceMatrix.setUsage(DynamicDrawUsage);
  for (let i = 0; i < INSTANCES; i++) swarm.instanceMatrix.array.set(placeAt(i), 16 * i + 12);
  const scene = new Scene().add(swarm);
  // Moving them is the app's own work, so only its effect is here: the matrices have changed.
  scene.onBeforeRender = () => (swarm.instanceMatrix.needsUpdate = true);
  return scene;
}

const sharing = (material, count) => crowd(() => material, count);
const CROWDS = {
  'MainThread/one built-in material': () => sharing(new MeshBasicMaterial()),
  'MainThread/one ShaderMaterial': () => sharing(new ShaderMaterial()),
  'MaterialEach/unlit': () => crowd((i) => new MeshBasicMaterial({ color: i })),
  'MaterialEach/lit': () => crowd((i) => new MeshStandardMaterial({ color: i })).add(new HemisphereLight()),
  TenThousand: () => sharing(new MeshBasicMaterial(), MANY_MESHES),
};
const SCENES = { ...CROWDS, movingInstances };

/**
 * Lets `race` start contenders in copies of this page. `builds` holds the DepthRenderer classes of some builds of the
 * library, by a prefix for their keys. Nothing is rasterised, which would take the cores.
 */
export function offerContenders(builds) {
  window.startContender = ({ sceneName, strategy, build = '' }) => {
    const scene = SCENES[sceneName]();
    const renderer = new WebGLRenderer();
    const gl = renderer.getContext();
    renderer.setSize(32, 32);
    gl.enable(gl.RASTERIZER_DISCARD);
    const drawer = strategy ? new builds[build](renderer, { strategy }) : renderer;
    const camera = new PerspectiveCamera(60, 1, 0.1, 2e8);
    const draw = () => drawer.render(scene, camera);
    for (let i = 0; i < WARM_UP_FRAMES; i++) draw();
    return { gl, draw, isCpuOnly: true, renderer };
  };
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

/**
 * Each contender runs in an iframe, with its own copy of three.js. The engine tunes three.js's code to the objects that
 * pass through it, so in a shared copy our materials would slow stock down too, and flatter us by a fifth.
 */
async function race(entries, rounds) {
  const contenders = {};
  for (const [key, entry] of Object.entries(entries)) {
    const iframe = Object.assign(document.createElement('iframe'), { src: location.href });
    await new Promise((resolve) => document.body.appendChild(iframe).addEventListener('load', resolve));
    contenders[key] = { ...iframe.contentWindow.startContender(entry), iframe };
  }
  const times = await alternate(contenders, rounds);
  for (const { renderer, iframe } of Object.values(contenders)) {
    renderer.forceContextLoss();
    iframe.remove();
  }
  return times;
}

/** The time that `render` keeps the main thread, against stock three.js, for each of the builds that were offered. */
export async function raceCrowds(builds, rounds) {
  const races = {};
  for (const sceneName of Object.keys(CROWDS)) {
    const ours = {};
    for (const [key, strategy] of Object.entries(STRATEGIES))
      for (const build of builds) ours[build + key + sceneName] = { sceneName, strategy, build };
    const times = await race({ ...ours, stock: { sceneName } }, 3 * rounds);
    for (const key of Object.keys(ours)) races[key] = { ours: times[key], peer: times.stock };
  }
  return races;
}

export async function mainThread(rounds) {
  const under = (strategy) => ({ sceneName: 'movingInstances', strategy });
  return {
    ...(await raceCrowds([''], rounds)),
    fittedMovingInstances: await race({ ours: under('fitted'), peer: under('reversed-float') }, rounds),
  };
}
