import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { DepthRenderer } from '../../../dist/lib/index.js';
import * as rig from './rig.js';
import { SPACE_IDIOMS } from './spaceIdioms.js';

const FLAGS = {
  plain: {},
  logarithmic: { logarithmicDepthBuffer: true },
  reversed: { reversedDepthBuffer: true, reverseDepthBuffer: true },
};
/** Float32 keeps the first far plane, and rounds the others away. Stock depth still sorts the ship, the planet and the sky. */
const PLANES = [
  [0.5, 2000],
  [0.001, 1e12],
  [0.0001, 2e4],
];

/** Of 16,384. At an outline, another depth curve may settle a pixel the other way. */
const STRAY_PIXELS = 4;

/** A renderer for each flag and kind of antialiasing, so that each program is compiled once. */
const renderers = new Map();

function ball(color, radius, ...at) {
  const mesh = new THREE.Mesh(
    new THREE.SphereGeometry(radius, 24, 16),
    new THREE.MeshBasicMaterial({ color }),
  );
  mesh.position.set(...at);
  return mesh;
}

/** `variant` counts through every mix of depth flag, planes, MSAA and composer. Returns a line for each fault. */
export function compareSpaceScene(idiom, variant, specs) {
  const flag = Object.keys(FLAGS)[variant % 3];
  const [near, far] = PLANES[Math.floor(variant / 3) % 3];
  const [antialias, hasComposer] = [Math.floor(variant / 9) % 2 === 1, Math.floor(variant / 18) % 2 === 1];
  const key = `${flag} ${antialias}`;
  if (!renderers.has(key)) renderers.set(key, rig.createSet({ ...FLAGS[flag], antialias }).renderer);
  const renderer = renderers.get(key);

  const camera = new THREE.PerspectiveCamera(45, 1, near, far);
  const subject = Object.assign(SPACE_IDIOMS[idiom](camera), { frustumCulled: false, renderOrder: 1 });
  const scene = new THREE.Scene().add(
    ball(0xff8800, 0.2, 0.3, -0.2, -2),
    ball(0x2060c0, 1.5, -0.7, 0, -9),
    subject,
  );
  const composer = hasComposer ? new EffectComposer(renderer) : null;
  composer?.addPass(new RenderPass(scene, camera));
  composer?.addPass(new OutputPass());
  const draw = () => {
    renderer.setRenderTarget(null);
    if (composer) composer.render();
    else renderer.render(scene, camera);
    return rig.read(renderer);
  };

  // A reversed renderer changes the camera in its first frame.
  const stock = (draw(), draw());
  const faults = specs.flatMap((strategy) => {
    const depth = new DepthRenderer(renderer, { strategy, onWarning() {} }).install();
    const different = rig.countDifferent(stock, draw());
    depth.dispose();
    const where = `${flag}, near ${near}${antialias ? ', MSAA' : ''}${hasComposer ? ', composer' : ''}`;
    return different > STRAY_PIXELS ? `${strategy}, ${where}: ${different} pixels differ` : [];
  });
  subject.material.depthTest = false;
  const needsDepth = rig.countDifferent(stock, draw()) > STRAY_PIXELS;
  subject.visible = false;
  const shows = rig.countDifferent(stock, draw()) > STRAY_PIXELS;
  composer?.dispose();
  return { faults, isTelling: needsDepth && shows };
}
