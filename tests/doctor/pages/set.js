import * as THREE from 'three';

export const [GREEN, ORANGE, VIOLET, GREY] = [0x3f8f3a, 0xe8862a, 0x7040d0, 0x70757d];
export const sheet = (side, cells = 1) =>
  new THREE.PlaneGeometry(side, side, cells, cells).rotateX(-Math.PI / 2);
export const box = (side) => new THREE.BoxGeometry(side, side, side);

/** A lit scene on a canvas in the page. `loop` draws it on every frame. */
export function createSet({
  near = 0.05,
  eye = [90, 260, 300],
  width = innerWidth,
  height = innerHeight,
  camera,
  ...options
} = {}) {
  const query = new URLSearchParams(location.search);
  const renderer = new THREE.WebGLRenderer({
    antialias: query.has('aa'),
    logarithmicDepthBuffer: query.has('log'),
    reversedDepthBuffer: query.has('rev'),
    ...options,
  });
  renderer.setSize(width, height);
  document.body.append(renderer.domElement);
  camera ??= new THREE.PerspectiveCamera(45, width / height, near, 5000);
  camera.position.set(...eye);
  camera.lookAt(0, 0, 0);
  const sun = new THREE.DirectionalLight(0xffffff, 1.5);
  sun.position.set(2, 5, 3);
  const scene = new THREE.Scene().add(sun, new THREE.AmbientLight(0xffffff, 0.7));
  scene.background = new THREE.Color(0x18222e);

  function add(name, geometry, paint, ...position) {
    const material = typeof paint === 'number' ? new THREE.MeshLambertMaterial({ color: paint }) : paint;
    const mesh = Object.assign(new THREE.Mesh(geometry, material), { name });
    mesh.position.set(...(position.length ? position : [0, 0, 0]));
    scene.add(mesh);
    return mesh;
  }
  const draw = () => renderer.render(scene, camera);
  const loop = (before) => renderer.setAnimationLoop((time) => (before?.(time), draw()));
  return { renderer, scene, camera, sun, add, draw, loop };
}

/** A court 0.04 above a lawn, which the default camera cannot tell apart. */
export function createPark(options) {
  const set = createSet(options);
  return {
    ...set,
    lawn: set.add('lawn', sheet(320), GREEN),
    court: set.add('court', sheet(150, 3), ORANGE, 0, 0.04, 0),
  };
}
