import { BufferAttribute, BufferGeometry, Mesh, PerspectiveCamera, Scene } from 'three';
import { STRATEGY_NAMES } from '../depth/strategies/index.js';
import type { Stage } from './Stage.js';

/**
 * Compiles every material under every strategy, so that a switch never waits for a shader.
 * Each step compiles one program, by drawing into an empty scissor rectangle.
 */
export function* warmUp({ renderer, depth, world, view }: Stage): Generator<void, void> {
  const stub = new BufferGeometry().setAttribute('position', new BufferAttribute(new Float32Array(9), 3));
  const scenes = [
    ...Object.values(world.materials).map((material) => new Mesh(stub, material)),
    new Mesh(world.spacecraft.geometry, world.spacecraft.material),
  ].map((mesh) => new Scene().add(mesh.translateZ(-10)));
  const camera = new PerspectiveCamera();
  try {
    for (const strategy of [...STRATEGY_NAMES, 'reversed-float:path=frag-depth']) {
      // The world's own scene comes last, for a model that the user has added.
      for (const scene of [...scenes, world.scene]) {
        renderer.setScissorTest(true);
        renderer.setScissor(0, 0, 0, 0);
        depth.setStrategy(strategy);
        depth.render(scene, scene === world.scene ? view.camera : camera);
        renderer.setScissorTest(false);
        yield;
      }
    }
  } finally {
    stub.dispose();
  }
}
