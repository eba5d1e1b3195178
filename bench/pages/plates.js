import {
  BoxGeometry,
  DepthTexture,
  FloatType,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  PlaneGeometry,
  Scene,
  Vector3,
  WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import { DepthRenderer } from '../../dist/lib/index.js';

const DISTANCES = [100, 1e4, 205e3, 9e7];
const NEARBY = [1, 1.0137, 1.0291];
const SIDE = 256;
/** The object by the lens hides the pixels up to here, from the lower left corner. */
const CORNER = 40;

/** Each makes a renderer and a way to draw with it. */
const CONTENDERS = {
  'three.js': () => stock({}),
  'three.js logarithmicDepthBuffer': () => stock({ logarithmicDepthBuffer: true }),
  'three.js reversedDepthBuffer': () => stock({ reversedDepthBuffer: true }),
};

function stock(options) {
  const renderer = new WebGLRenderer(options);
  const depthTexture = options.reversedDepthBuffer ? new DepthTexture(SIDE, SIDE, FloatType) : null;
  return { renderer, target: new WebGLRenderTarget(SIDE, SIDE, { depthTexture }), drawer: renderer };
}

function ours(strategy) {
  const { renderer, target } = stock({});
  return { renderer, target, drawer: new DepthRenderer(renderer, { strategy }) };
}

/**
 * Two parallel 20 m plates, tilted about 30°, zoomed so that 10 m fills 256 pixels, with a box 1 m
 * from the camera in the corner; near 0.1 m, far 1e8 m. For each contender and distance: the smallest
 * gap, doubling from 1 mm, with no wrong pixel at three nearby distances. Null is never.
 */
export function plateTest(names, makeMaterial = (color) => new MeshBasicMaterial({ color })) {
  const plate = new PlaneGeometry(20, 20);
  const [front, back] = [new Mesh(plate, makeMaterial(0x00ff00)), new Mesh(plate, makeMaterial(0xff0000))];
  const nearby = new Mesh(new BoxGeometry(), makeMaterial(0x0000ff));
  for (const mesh of [front, back]) mesh.rotation.set(0.42, 0.33, 0.2);
  // Drawn second, so that a tie shows the wrong plate.
  back.renderOrder = 1;
  const scene = new Scene().add(front, back, nearby);
  const normal = new Vector3(0, 0, 1).applyEuler(front.rotation);
  const pixels = new Uint8Array(4 * SIDE * SIDE);

  return Object.fromEntries(
    names.map((name) => {
      const { renderer, target, drawer } = CONTENDERS[name]?.() ?? ours(name);
      const camera = new PerspectiveCamera(1, 1, 0.1, 1e8);
      const isRight = (distance, gap) => {
        const half = 5 / distance;
        camera.fov = (360 / Math.PI) * Math.atan(half);
        camera.updateProjectionMatrix();
        front.position.set(0, 0, -distance);
        // The back plate moves along the line of sight, so that it stays behind the front one at any gap.
        back.position.set(0, 0, -distance - gap / normal.z);
        nearby.position.set(-half, -half, -1.05);
        nearby.scale.set(0.4 * half, 0.4 * half, 0.1);
        renderer.setRenderTarget(target);
        drawer.render(scene, camera);
        renderer.readRenderTargetPixels(target, 0, 0, SIDE, SIDE, pixels);
        for (let i = 0; i < SIDE * SIDE; i++) {
          if (pixels[4 * i + 1] !== 255 && (i % SIDE >= CORNER || i >= CORNER * SIDE)) return false;
        }
        return pixels[2] === 255;
      };
      const gaps = DISTANCES.map((distance) => {
        for (let gap = 0.001; gap < distance / 20; gap *= 2)
          if (NEARBY.every((factor) => isRight(distance * factor, gap))) return [distance, gap];
        return [distance, null];
      });
      renderer.dispose();
      renderer.forceContextLoss();
      return [name, Object.fromEntries(gaps)];
    }),
  );
}
