import {
  BufferAttribute,
  BufferGeometry,
  Mesh,
  PerspectiveCamera,
  Scene,
  type MeshStandardMaterial,
  type Object3D,
} from 'three';
import { STRATEGY_PATHS } from '../../library/tools.js';
import type { Engine } from '../frame/Engine.js';

/** One drawable of each kind that is likely to need a program of its own. */
function samplesOf(drawables: Object3D[]): Object3D[] {
  const kindOf = (drawable: Object3D) => {
    const { type, side, transparent, vertexColors, map, normalMap } = ((drawable as Mesh).material ??
      {}) as MeshStandardMaterial;
    return [
      drawable.type,
      'instanceMatrix' in drawable,
      type,
      side,
      transparent,
      vertexColors,
      !map,
      !normalMap,
    ].join();
  };
  return [...new Map(drawables.map((drawable) => [kindOf(drawable), drawable])).values()];
}

/** Runs a task on the world's scene with only a sample of any tileset: three.js would keep state for each of its drawables. */
function withSampledTiles<T>({ content }: Engine, task: () => T): T {
  const { tileset } = content;
  if (!tileset) return task();
  const { root } = tileset;
  const { children } = root;
  root.children = samplesOf(children);
  try {
    return task();
  } finally {
    root.children = children;
  }
}

/**
 * Prepares every material under every strategy, so that a switch never waits for a shader. Each step is short.
 * The driver first links all of a strategy's programs, in the background where it has KHR_parallel_shader_compile.
 * Then each is used once, in an empty scissor rectangle, since drivers leave some of their work until the first draw.
 */
export function* warmUp(engine: Engine): Generator<void, void> {
  const { renderer, depth } = engine.gpu;
  const { world, view } = engine.liveScene;
  const stub = new BufferGeometry().setAttribute('position', new BufferAttribute(new Float32Array(9), 3));
  const stubScenes = [
    ...Object.values(world.materials).map((material) => new Mesh(stub, material)),
    new Mesh(world.spacecraft.geometry, world.spacecraft.material),
  ].map((mesh) => new Scene().add(mesh.translateZ(-10)));
  // An oblique near plane has every strategy take its per-pixel path.
  const [plain, oblique] = [new PerspectiveCamera(), new PerspectiveCamera()];
  oblique.projectionMatrix.elements[2] = 0.1;
  // The world's own scene comes last, for a model that the user has added.
  const jobs = [...stubScenes, world.scene].flatMap((scene) =>
    [scene === world.scene ? view.camera : plain, oblique].map((camera) => ({ scene, camera })),
  );
  const linksInBackground = renderer.extensions.has('KHR_parallel_shader_compile');
  function under<T>(strategy: string, scene: Scene, task: () => T): T {
    oblique.quaternion.copy(scene === world.scene ? view.camera.quaternion : plain.quaternion);
    depth.setStrategy(strategy);
    return withSampledTiles(engine, task);
  }
  try {
    for (const strategy of STRATEGY_PATHS) {
      let linking = 0;
      for (const { scene, camera } of linksInBackground ? jobs : []) {
        linking++;
        void under(strategy, scene, () => depth.compileAsync(scene, camera)).finally(() => linking--);
        yield;
      }
      while (linking > 0) yield;
      for (const { scene, camera } of jobs) {
        renderer.setScissorTest(true);
        renderer.setScissor(0, 0, 0, 0);
        under(strategy, scene, () => depth.render(scene, camera));
        renderer.setScissorTest(false);
        yield;
      }
    }
  } finally {
    stub.dispose();
  }
}
