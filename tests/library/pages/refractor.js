import * as THREE from 'three';
import { plate, SIDE } from './rig.js';

/** Makes a plane in view space the near plane: Lengyel, "Oblique View Frustum Depth Projection and Clipping". */
function clipBy({ normal, constant }, { elements: e }) {
  const plane = new THREE.Vector4(...normal, constant);
  const farCorner = new THREE.Vector4(
    (Math.sign(plane.x) + e[8]) / e[0],
    (Math.sign(plane.y) + e[9]) / e[5],
    -1,
    (1 + e[10]) / e[14],
  );
  plane.multiplyScalar(2 / plane.dot(farCorner));
  [e[2], e[6], e[10], e[14]] = [plane.x, plane.y, plane.z + 1, plane.w];
}

/**
 * A tinted pane that renders what is behind it from inside the frame, as three.js's Refractor did until r188.
 * Its camera has only the matrices right: `near` and the inverse projection are left as they were made.
 */
export function refractor() {
  const target = new THREE.WebGLRenderTarget(SIDE, SIDE, { type: THREE.HalfFloatType });
  const material = new THREE.ShaderMaterial({
    uniforms: { behind: { value: target.texture } },
    vertexShader: `varying vec4 clip;
      void main() { gl_Position = clip = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }`,
    fragmentShader: `uniform sampler2D behind; varying vec4 clip;
      void main() { gl_FragColor = vec4(texture2D(behind, 0.5 * clip.xy / clip.w + 0.5).rgb * vec3(1.0, 0.6, 0.6), 1.0); }`,
    transparent: true,
  });
  const pane = plate(material, 1);
  const eye = Object.assign(new THREE.PerspectiveCamera(), { matrixAutoUpdate: false });
  pane.onBeforeRender = (renderer, scene, camera) => {
    const away = new THREE.Plane(new THREE.Vector3(0, 0, -1))
      .applyMatrix4(pane.matrixWorld)
      .applyMatrix4(camera.matrixWorldInverse);
    const isSeenFromBehind = away.constant > 0;
    if (isSeenFromBehind) return;
    eye.matrixWorld.copy(camera.matrixWorld);
    eye.matrixWorldInverse.copy(camera.matrixWorldInverse);
    eye.far = camera.far;
    clipBy(away, eye.projectionMatrix.copy(camera.projectionMatrix));
    const destination = renderer.getRenderTarget();
    pane.visible = false;
    renderer.setRenderTarget(target);
    if (!renderer.autoClear) renderer.clear();
    renderer.render(scene, eye);
    renderer.setRenderTarget(destination);
    pane.visible = true;
  };
  return pane;
}
