/* Scenes too deep for stock three.js, in which any red pixel is a depth error. */
import * as THREE from 'three';
import { Reflector } from 'three/addons/objects/Reflector.js';
import { DepthRenderer } from '../../../dist/lib/index.js';
import { showing } from './props.js';
import * as rig from './rig.js';

export const redsOn = (renderer) =>
  rig.read(renderer).filter((red, i, all) => i % 4 === 0 && red > 100 && all[i + 1] < 60).length;

/** Green 5 m before red, 60 km along `direction`, for a camera with near at 10 cm. */
export function fightingPair({ camera, add }, direction = -1, z = 6e4, gap = 5) {
  Object.assign(camera, { near: 0.1, far: 1e7 }).updateProjectionMatrix();
  for (const [colour, behind, size] of [
    [0x00ff00, 0, 0.5],
    [0xff0000, gap, 0.4],
  ]) {
    const mesh = add(rig.plate(colour, size * z), 0, 0, direction * (z + behind));
    Object.assign(mesh, { renderOrder: behind }).rotation.y = direction > 0 ? Math.PI : 0;
  }
}

/** Each builds a scene, and may return its own way to draw it. */
const WAYS = {
  mirror(set) {
    fightingPair(set, 1);
    set
      .add(new Reflector(new THREE.PlaneGeometry(4, 4), { textureWidth: 128, textureHeight: 128 }))
      .rotateY(0.05);
  },
  transmission(set) {
    fightingPair(set);
    set.add(rig.plate(new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0 }), 9));
  },
  'a multisampled target'({ renderer, scene, camera, ...set }) {
    fightingPair({ camera, ...set });
    const [target, show] = [
      new THREE.WebGLRenderTarget(128, 128, { samples: 4 }),
      showing(renderer, 'value'),
    ];
    return (drawer) => (renderer.setRenderTarget(target), drawer.render(scene, camera), show(target.texture));
  },
  'an effect that paints the sky red'({ renderer, scene, camera, add }) {
    Object.assign(camera, { near: 0.1, far: 1e8 }).updateProjectionMatrix();
    add(rig.plate(0x00ff00, 1e8), 0, 0, -3e7);
    const target = new THREE.WebGLRenderTarget(128, 128, { depthTexture: new THREE.DepthTexture() });
    const show = showing(renderer, 'vec4(value.r < 1.0 ? 0.0 : 1.0, 0.0, 0.0, 1.0)');
    return (drawer) => (
      renderer.setRenderTarget(target),
      drawer.render(scene, camera),
      show(target.depthTexture)
    );
  },
  'a sky quad on the far plane'({ camera, add }) {
    Object.assign(camera, { near: 0.1, far: 1e8 }).updateProjectionMatrix();
    add(rig.plate(0x00ff00, 1e8), 0, 0, -7e7);
    const sky = add(
      rig.plate(rig.custom(0xff0000, 'void main() { gl_Position = vec4(position.xy, 1.0, 1.0); }')),
    );
    Object.assign(sky, { frustumCulled: false, renderOrder: 9 });
  },
  ...(Number(THREE.REVISION) >= 182 && {
    'renderer.setEffects'(set) {
      fightingPair(set);
      set.renderer.toneMapping = THREE.LinearToneMapping;
    },
  }),
};

export function redsByWay() {
  return Object.fromEntries(
    Object.entries(WAYS).map(([way, build]) => {
      const set = rig.createSet(
        way === 'renderer.setEffects' ? { outputBufferType: THREE.HalfFloatType } : {},
      );
      const draw = build(set) ?? ((drawer) => drawer.render(set.scene, set.camera));
      const reds = { stock: (draw(set.renderer), redsOn(set.renderer)) };
      const depth = new DepthRenderer(set.renderer, { onWarning() {} });
      for (const spec of ['reversed-float', 'fragment-log', 'fitted']) {
        depth.setStrategy(spec);
        draw(depth);
        reds[spec] = redsOn(set.renderer);
      }
      rig.discard(set);
      return [way, reds];
    }),
  );
}

export function lostWhenVast(specs) {
  const set = rig.createSet();
  const { renderer, scene, camera } = set;
  const [lost, warnings] = [[], []];
  const depth = new DepthRenderer(renderer, { onWarning: (text) => warnings.push(text) });
  for (const far of [1e27, Infinity]) {
    Object.assign(camera, { near: 1, far }).updateProjectionMatrix();
    if (far === Infinity) Object.assign(camera.projectionMatrix.elements, { 10: -1, 14: -2 });
    for (const z of [1e3, 1e15, 1e17, 1e20, 1e26]) {
      const pair = [
        [0x00ff00, 1],
        [0xff0000, 1.1],
      ].map(([colour, share]) => {
        const mesh = rig
          .plate(colour, 1)
          .translateZ(-z * share)
          .rotateX(0.1);
        mesh.scale.setScalar(z / 2);
        return Object.assign(mesh, { renderOrder: share });
      });
      scene.clear().add(...pair);
      for (const spec of specs) {
        depth.setStrategy(spec);
        depth.render(scene, camera);
        const isStock = far === Infinity && spec.startsWith('w-buffer');
        if (!isStock && rig.read(renderer)[4 * 64 * 129 + 1] !== 255) lost.push([far, z, spec].join());
      }
    }
  }
  rig.discard(set);
  return { lost, warnings };
}

/** Float32 cancels badly in (projection × modelView) × position, which Mesa hides by regrouping it. */
export function faultsOfOffsetMesh() {
  const set = rig.createSet();
  const { renderer, scene, camera } = set;
  Object.assign(camera, { near: 0.1, far: 1e8 }).updateProjectionMatrix();
  const turn = new THREE.Quaternion().setFromEuler(new THREE.Euler(0.7, 0.6, 0.1));
  const sheet = (height) =>
    new THREE.PlaneGeometry(2000, 2000, 24, 24).translate(0, 0, 3e4 + height).applyQuaternion(turn);
  camera.position.set(0, 0, 3e4 + 250).applyQuaternion(turn);
  camera.quaternion.copy(turn);
  camera.rotateX(0.3);
  const depth = new DepthRenderer(renderer);
  const through =
    'void main() { vec4 clip = projectionMatrix * modelViewMatrix * vec4(position, 1.0); gl_Position = clip; }';
  const notGreen = () => rig.read(renderer).filter((green, i) => i % 4 === 1 && green < 255).length;
  const counts = [rig.PLAIN_VERTEX, through].flatMap((shader) => {
    scene
      .clear()
      .add(
        new THREE.Mesh(sheet(0), rig.custom(0x00ff00, shader)),
        new THREE.Mesh(sheet(-1), new THREE.MeshBasicMaterial({ color: 0xff0000 })),
      );
    return ['reversed-float', 'fragment-log', 'fitted'].map(
      (spec) => (depth.setStrategy(spec), depth.render(scene, camera), notGreen()),
    );
  });
  rig.discard(set);
  return counts;
}
