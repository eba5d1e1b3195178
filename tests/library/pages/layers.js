/* Scenes of parallel layers, whose right picture is known from their geometry alone. */
import * as THREE from 'three';
import { Referee } from '../../../src/app/truth/Referee.ts';
import { DepthRenderer } from '../../../dist/lib/index.js';
import { Random } from '../../../src/common/maths.ts';
import * as rig from './rig.js';

const { SIDE } = rig;
let shared;
function bench() {
  if (shared) return shared;
  const { renderer } = rig.createSet();
  const depth = new DepthRenderer(renderer);
  return (shared = { renderer, depth, referee: new Referee(depth) });
}

export function device() {
  const { renderer, referee } = bench();
  const gl = renderer.getContext();
  const name = gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL);
  return { name, snapping: referee.snapping };
}

/** A square of side 1, stored in one of the ways that a file might. */
function layer(random, color) {
  const cells = random.pick([1, 1, 3, 40]);
  const plane = new THREE.PlaneGeometry(1, 1, cells, cells);
  const geometry = random.chance(0.5) ? plane.toNonIndexed() : plane;
  const material = new THREE.MeshBasicMaterial({
    color,
    side: random.pick([THREE.FrontSide, THREE.DoubleSide]),
  });
  const mesh = random.chance(0.3)
    ? new THREE.InstancedMesh(geometry, material, 1)
    : new THREE.Mesh(geometry, material);
  mesh.scale.x = random.pick([1, -1]);
  return mesh;
}

/** A green layer over a red one that lies wholly behind it, so that any red pixel is a depth error. */
function layered(seed) {
  const random = new Random(seed, 9);
  const distance = 10 ** random.between(1, 7.5);
  const frame = Math.min(distance / 4, 10 ** random.between(0.5, 2.5));
  const camera = new THREE.PerspectiveCamera((360 / Math.PI) * Math.atan(frame / 2 / distance), 1, 0.1, 2e8);
  const tilt = random.between(0.2, 0.9);
  const gapInPixels = 10 ** random.between(-2, 0.5);
  const turn = new THREE.Euler(tilt, 0, random.between(0, 6));
  // Some reach out of the frame, and are clipped.
  const size = frame * random.pick([0.6, 0.6, 2.5]);
  const [front, back] = [layer(random, 0x00ff00), layer(random, 0xff0000)];
  for (const [mesh, share, behind] of [
    [front, 1, 0],
    [back, 0.85, (gapInPixels * Math.tan(tilt) * frame) / SIDE],
  ]) {
    mesh.rotation.copy(turn);
    mesh.scale.multiplyScalar(size * share);
    mesh.position.set(0.013 * frame, 0.021 * frame, -distance - behind);
  }
  back.renderOrder = random.pick([-1, 1, 1]);
  const scene = new THREE.Scene().add(front, back);
  scene.updateMatrixWorld();
  return { scene, camera, meshes: [front, back], gapInPixels };
}

const pixelsOf = (share) => Math.round(share * SIDE * SIDE);

export async function trials(count) {
  const { renderer, depth, referee } = bench();
  const strategies = ['standard', 'reversed-float', 'fragment-log', 'fitted'];
  const rows = [];
  for (let seed = 0; seed < count; seed++) {
    const { scene, camera, meshes, gapInPixels } = layered(seed);
    const green = (strategy) => {
      depth.setStrategy(strategy);
      depth.render(scene, camera);
      return rig.read(renderer).filter((value, i) => i % 4 === 1 && value > 0).length;
    };
    meshes[1].visible = false;
    const whole = green('reversed-float');
    meshes[1].visible = true;
    referee.setScene(meshes, camera, SIDE, SIDE);
    (await referee.measure(strategies)).forEach(({ wrong, undecidable }, i) =>
      rows.push({
        seed,
        strategy: strategies[i],
        shown: whole - green(strategies[i]),
        wrong: pixelsOf(wrong),
        undecidable: pixelsOf(undecidable),
        gapInPixels,
        gapInSteps: gapInPixels * 2 ** referee.snapping.bits,
      }),
    );
  }
  return rows;
}

/** Wrong pixels of two plates 1 m apart at 50 km, which tie in 16 bits on any driver: bare, behind a pane, and as panes. */
export async function glass() {
  const { referee } = bench();
  const camera = new THREE.PerspectiveCamera(1, 1, 0.1, 2e8);
  const plate = (z, renderOrder, depthWrite) => {
    const mesh = rig.plate(new THREE.MeshBasicMaterial({ depthWrite, transparent: !depthWrite }), 600);
    mesh.position.z = z;
    mesh.updateMatrixWorld();
    return Object.assign(mesh, { renderOrder });
  };
  const wrong = async (...meshes) => {
    referee.setScene(meshes, camera, SIDE, SIDE);
    return pixelsOf((await referee.measure(['standard:d16']))[0].wrong);
  };
  const pair = (solid) => [plate(-5e4, 0, solid), plate(-5e4 - 1, 1, solid)];
  return {
    bare: await wrong(...pair(true)),
    glazed: await wrong(...pair(true), plate(-100, 2, false)),
    panes: await wrong(...pair(false)),
  };
}
