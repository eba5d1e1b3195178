import * as THREE from 'three';

export const SIDE = 128;

/** A renderer, a lit scene and a camera 6 m from the origin, with planes at which stock depth is right. */
export function createSet(options = {}) {
  const renderer = new THREE.WebGLRenderer({ preserveDrawingBuffer: true, ...options });
  renderer.setSize(SIDE, SIDE);
  const light = new THREE.DirectionalLight(0xffffff, 2);
  light.position.set(2, 3, 4);
  const scene = new THREE.Scene().add(light, new THREE.AmbientLight(0xffffff, 0.4));
  const camera = new THREE.PerspectiveCamera(45, 1, 0.5, 500);
  camera.position.set(0, 0, 6);
  const add = (object, x = 0, y = 0, z = 0) => {
    object.position.set(x, y, z);
    scene.add(object);
    return object;
  };
  return { renderer, scene, camera, light, add };
}

export function discard({ renderer }) {
  renderer.dispose();
  renderer.forceContextLoss();
}

export function read(renderer) {
  const gl = renderer.getContext();
  const pixels = new Uint8Array(4 * gl.drawingBufferWidth * gl.drawingBufferHeight);
  renderer.setRenderTarget(null);
  gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}

export function countDifferent(a, b) {
  let count = 0;
  for (let i = 0; i < a.length; i += 4)
    if ([0, 1, 2, 3].some((c) => Math.abs(a[i + c] - b[i + c]) > 2)) count++;
  return count;
}

export const plate = (material, size = 2) =>
  new THREE.Mesh(
    new THREE.PlaneGeometry(size, size),
    material.isMaterial ? material : new THREE.MeshBasicMaterial({ color: material }),
  );

export const PLAIN_VERTEX =
  'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }';
export const custom = (color, vertexShader = PLAIN_VERTEX) =>
  new THREE.ShaderMaterial({
    uniforms: { color: { value: new THREE.Color(color) } },
    vertexShader,
    fragmentShader: 'uniform vec3 color; void main() { gl_FragColor = vec4(color, 1.0); }',
  });

/** Every method that the library might replace, to be compared by identity. */
export const methodsOf = (renderer) => [
  ...[
    renderer,
    renderer.state,
    renderer.shadowMap,
    renderer.renderLists,
    renderer.properties,
    renderer.state.buffers.depth,
  ].flatMap((owner) => Object.values(owner).filter((value) => typeof value === 'function')),
  renderer.getContext().clearDepth,
];
