import * as THREE from 'three';
import { plate } from './rig.js';

export const ball = (material, radius = 1) =>
  new THREE.Mesh(new THREE.SphereGeometry(radius, 24, 16), material);
export const lambert = (color, more) => new THREE.MeshLambertMaterial({ color, ...more });
export const checks = () => {
  const texture = new THREE.DataTexture(
    new Uint8Array([255, 200, 0, 255, 0, 90, 255, 255, 0, 90, 255, 255, 255, 200, 0, 255]),
    2,
    2,
  );
  return Object.assign(texture, { needsUpdate: true, colorSpace: THREE.SRGBColorSpace });
};

/**
 * Puts a subject between two plates, one drawn before it and one after, so that it shows only where
 * its depth is right: a wrong depth, too near or too far, changes the picture.
 */
export function sandwich({ add }, subject) {
  Object.assign(add(plate(0xc03030, 1.4), -0.9, 0.5, 1.6), { renderOrder: -1 });
  Object.assign(add(plate(0x3050c0, 4), 0.3, 0, -1.6), { renderOrder: 1 });
  return add(subject);
}
export const around = (make, renderer) => ({ renderer, build: (set) => void sandwich(set, make(set)) });

/** Shows a texture on the canvas, with stock three.js. */
export function showing(renderer, expression) {
  const material = new THREE.ShaderMaterial({
    uniforms: { source: { value: null } },
    vertexShader: 'varying vec2 at; void main() { at = uv; gl_Position = vec4(position, 1.0); }',
    fragmentShader: `uniform sampler2D source; varying vec2 at; void main() { vec4 value = texture2D(source, at); gl_FragColor = ${expression}; }`,
  });
  const quad = Object.assign(plate(material), { frustumCulled: false });
  return (texture) => {
    material.uniforms.source.value = texture;
    renderer.setRenderTarget(null);
    renderer.render(quad, new THREE.OrthographicCamera());
  };
}
