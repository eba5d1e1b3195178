/* Seeded scenes of many kinds of object, none of which touches another. Stock depth is fine enough to draw them right. */
import * as THREE from 'three';
import { Random } from '../../../src/common/maths.ts';

/** In the scene's own units, which are then scaled. Each object has a ball to itself, with this much room around it. */
const CLEARANCE = 0.15;
const ATTEMPTS = 40;
const MAX_OBJECTS = 16;

/** Each vertex has a shade of its own, so that a wrong order within one object shows too. */
function shaded(geometry, random) {
  const { count } = geometry.attributes.position;
  const shades = Array.from({ length: 3 * count }, () => random.between(0.3, 1));
  return geometry.setAttribute('color', new THREE.Float32BufferAttribute(shades, 3));
}

const direction = (random) =>
  new THREE.Vector3().setFromSphericalCoords(
    1,
    Math.acos(random.between(-1, 1)),
    random.between(0, 2 * Math.PI),
  );

/** All fit in a ball of radius 1. */
const SHAPES = [
  () => new THREE.BoxGeometry(1.1, 1.1, 1.1),
  () => new THREE.PlaneGeometry(1.4, 1.4),
  () => new THREE.CircleGeometry(1, 7),
  () => new THREE.IcosahedronGeometry(1, 1),
  () => new THREE.TorusGeometry(0.7, 0.28, 6, 10),
];
/** Points of a helix, so that a line through them never comes near itself. */
const helix = (count) =>
  new THREE.BufferGeometry().setFromPoints(
    Array.from({ length: count }, (_, i) =>
      new THREE.Vector3().setFromCylindricalCoords(0.6, 2 * i, (1.5 * i) / count - 0.75),
    ),
  );

const holes = new THREE.DataTexture(
  Uint8Array.from({ length: 4 * 16 }, (_, i) => (i % 4 < 3 || (i >> 2) % 3 ? 255 : 0)),
  4,
  4,
);
holes.needsUpdate = true;

const VERTEX_COLOURS = {
  fragmentShader: 'varying vec3 tint; void main() { gl_FragColor = vec4(tint, 0.7); }',
  vertexShader: `varying vec3 tint;
    void main() { tint = color; gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }`,
};

function meshMaterial(random, look) {
  const side = random.pick([THREE.FrontSide, THREE.DoubleSide]);
  if (random.chance(0.2)) return new THREE.MeshBasicMaterial({ ...look(), side, map: holes, alphaTest: 0.3 });
  if (random.chance(0.15)) {
    const { color, opacity, ...rest } = look();
    return Object.assign(new THREE.ShaderMaterial({ ...rest, ...VERTEX_COLOURS }), { color, opacity });
  }
  return new THREE.MeshBasicMaterial({ ...look(), side });
}

/** `look` gives the settings for one material. */
const KINDS = {
  mesh: (random, look) => new THREE.Mesh(shaded(random.pick(SHAPES)(), random), meshMaterial(random, look)),
  faces(random, look) {
    const materials = Array.from({ length: 6 }, () => new THREE.MeshBasicMaterial(look()));
    return new THREE.Mesh(shaded(SHAPES[0](), random), materials);
  },
  instances(random, look) {
    const geometry = shaded(random.pick(SHAPES)().scale(0.35, 0.35, 0.35), random);
    const mesh = new THREE.InstancedMesh(geometry, new THREE.MeshBasicMaterial(look()), 3);
    for (let i = 0; i < mesh.count; i++) {
      const place = new THREE.Vector3().setFromCylindricalCoords(0.6, 2.1 * i, 0);
      mesh.setMatrixAt(i, new THREE.Matrix4().makeRotationAxis(direction(random), i + 1).setPosition(place));
    }
    return mesh;
  },
  line: (random, look) =>
    new THREE[random.pick(['Line', 'LineSegments'])](
      shaded(helix(8), random),
      new THREE.LineBasicMaterial(look()),
    ),
  points: (random, look) =>
    new THREE.Points(
      shaded(helix(12), random),
      new THREE.PointsMaterial({ ...look(), size: 5, sizeAttenuation: false }),
    ),
};
const KIND_NAMES = ['mesh', 'mesh', 'mesh', 'mesh', 'faces', 'instances', 'line', 'line', 'points'];

function stencilOf(random) {
  const stencil = { stencilWrite: true, stencilRef: random.pick([1, 2]) };
  if (random.chance(0.5))
    return { ...stencil, stencilFunc: random.pick([THREE.EqualStencilFunc, THREE.NotEqualStencilFunc]) };
  return {
    ...stencil,
    colorWrite: random.chance(0.7),
    [random.pick(['stencilZPass', 'stencilZPass', 'stencilZFail'])]: random.pick([
      THREE.ReplaceStencilOp,
      THREE.IncrementStencilOp,
    ]),
  };
}

function lookOf(random) {
  const transparent = random.chance(0.35);
  return {
    color: new THREE.Color().setHSL(random.between(), 0.9, 0.6),
    vertexColors: true,
    transparent,
    opacity: transparent ? 0.6 : 1,
    blending: random.chance(0.08) ? THREE.AdditiveBlending : THREE.NormalBlending,
    depthTest: random.chance(0.88),
    depthWrite: random.chance(transparent ? 0.5 : 0.88),
    depthFunc: random.chance(0.9) ? THREE.LessEqualDepth : random.pick([THREE.LessDepth, THREE.GreaterDepth]),
    ...(random.chance(0.25) && stencilOf(random)),
  };
}

/** Each does the same in every frame, and notes its call. */
function addCallbacks(random, object, calls) {
  const [material] = [object.material].flat();
  const { depthTest } = material;
  const [before, after] = random.pick([
    [() => {}, () => {}],
    [(renderer) => renderer.clearDepth(), () => {}],
    [() => {}, (renderer) => renderer.clearStencil()],
    [() => (material.depthTest = !depthTest), () => (material.depthTest = depthTest)],
  ]);
  object.onBeforeRender = (renderer) => (calls.push(`before ${object.name}`), before(renderer));
  object.onAfterRender = (renderer) => (calls.push(`after ${object.name}`), after(renderer));
}

/** Balls in front of a camera at the origin, which hide one another in part. */
function placesFor(random) {
  const balls = [];
  for (let i = 0; i < ATTEMPTS && balls.length < MAX_OBJECTS; i++) {
    const distance = random.between(4, 20);
    const [x, y] = [0, 0].map(() => random.between(-0.28, 0.28) * distance);
    const ball = new THREE.Sphere(new THREE.Vector3(x, y, -distance), random.between(0.1, 0.22) * distance);
    if (balls.every((other) => other.distanceToPoint(ball.center) > ball.radius + CLEARANCE))
      balls.push(ball);
  }
  return balls;
}

/** `calls` gathers the calls of the objects' callbacks. Each of `objects` fills a ball of its scale, in the camera's axes. */
export function randomScene(seed, calls = []) {
  const random = new Random(seed);
  // From a table top to a landscape, which `fitted` divides into slices.
  const scale = 10 ** random.between(-1, 4);
  const camera = random.chance(0.85)
    ? new THREE.PerspectiveCamera(45, 1, random.between(0.5, 3) * scale, 200 * scale)
    : new THREE.OrthographicCamera(-5 * scale, 5 * scale, 5 * scale, -5 * scale, 0, 200 * scale);
  camera.position.copy(direction(random)).multiplyScalar(10 * scale);
  camera.quaternion.setFromAxisAngle(direction(random), random.between(0, Math.PI));

  const root = new THREE.Group();
  root.position.copy(camera.position);
  root.quaternion.copy(camera.quaternion);
  root.scale.setScalar(scale);
  const groups = [root, root, root, Object.assign(new THREE.Group(), { renderOrder: random.pick([-1, 1]) })];
  root.add(groups[3]);

  const objects = placesFor(random).map(({ center, radius }, i) => {
    const kind = random.pick(KIND_NAMES);
    const object = KINDS[kind](random, () => lookOf(random));
    object.name = `${kind} ${i}`;
    object.position.copy(center);
    object.scale.setScalar(radius);
    object.quaternion.setFromAxisAngle(direction(random), random.between(0, Math.PI));
    object.renderOrder = random.chance(0.7) ? 0 : random.pick([-1, 1, 2]);
    if (random.chance(0.2)) addCallbacks(random, object, calls);
    random.pick(groups).add(object);
    return object;
  });

  const scene = new THREE.Scene().add(root);
  if (random.chance(0.5)) scene.background = new THREE.Color(0x203040);
  return { scene, camera, calls, objects };
}
