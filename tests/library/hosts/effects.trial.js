import { N8AOPostPass } from 'n8ao';
import {
  DepthOfFieldEffect,
  Effect,
  EffectAttribute,
  EffectComposer,
  EffectPass,
  RenderPass,
} from 'postprocessing';
import * as THREE from 'three';
import recipe from './recipes/postprocessing.js';
import { createSet, meanDifference, plates, read, countPlates } from './scenes.js';

const HAZE = `uniform float start;
void mainImage(const in vec4 colour, const in vec2 uv, const in float depth, out vec4 result) {
  result = vec4(mix(colour.rgb, vec3(0.2, 0.4, 1.0), clamp((-getViewZ(depth) - start) / 40.0, 0.0, 1.0)), 1.0);
}`;

const EFFECTS = {
  nothing: ({ camera }) => new EffectPass(camera),
  occlusion({ scene, camera }) {
    const pass = new N8AOPostPass(scene, camera, 256, 256);
    Object.assign(pass.configuration, { aoRadius: 5, intensity: 5, aoSamples: 8, denoiseSamples: 4 });
    return pass;
  },
  focus: ({ camera }, distance) =>
    new EffectPass(
      camera,
      new DepthOfFieldEffect(camera, { focusDistance: distance - 6, focusRange: 14, bokehScale: 5 }),
    ),
  haze: ({ camera }, distance) =>
    new EffectPass(
      camera,
      new Effect('haze', HAZE, {
        attributes: EffectAttribute.DEPTH,
        uniforms: new Map([['start', new THREE.Uniform(distance - 20)]]),
      }),
    ),
};

/** Blocks on a slanting floor. None is close enough to another to fight. */
function town() {
  const group = new THREE.Group();
  const block = (x, y, height, side, color) =>
    group.add(
      new THREE.Mesh(new THREE.BoxGeometry(side, side, height), new THREE.MeshBasicMaterial({ color }))
        .translateX(x)
        .translateY(y),
    );
  block(0, 0, 0.5, 90, 0xdddddd);
  for (let i = 0; i < 25; i++)
    block(
      9 * (i % 5) - 18,
      9 * Math.floor(i / 5) - 18,
      6 + ((7 * i) % 11),
      4,
      [0xffffff, 0xf0c060, 0x905050][i % 3],
    );
  return group.rotateX(-0.8).rotateZ(0.5);
}

function picture(effect, distance, isOurs) {
  const set = createSet(distance, isOurs === null ? 0.9 * distance : 0.1);
  set.scene.add(town());
  const composer = isOurs ? recipe(set).composer : new EffectComposer(set.renderer);
  if (!isOurs) composer.addPass(new RenderPass(set.scene, set.camera));
  composer.addPass(EFFECTS[effect](set, distance));
  const { near } = set.camera;
  composer.render();
  composer.render();
  if (set.camera.near !== near) throw new Error('The camera was not put back.');
  const pixels = read(set.renderer.domElement);
  set.renderer.forceContextLoss();
  return pixels;
}

/** How far each picture is from that with a tight near plane. */
export function compare(effect, distance) {
  const tight = picture(effect, distance, null);
  return {
    ours: meanDifference(tight, picture(effect, distance, true)),
    stock: meanDifference(tight, picture(effect, distance, false)),
    noEffect: meanDifference(tight, picture('nothing', distance, null)),
  };
}

export function fight() {
  const set = createSet(400e3);
  set.scene.add(plates(30, 0.01));
  set.renderer.render(set.scene, set.camera);
  const without = countPlates(set.renderer.domElement);
  const { composer } = recipe(set);
  composer.multisampling = 4;
  composer.addPass(EFFECTS.haze(set, 1e7));
  composer.render();
  return { without, with: countPlates(set.renderer.domElement) };
}
