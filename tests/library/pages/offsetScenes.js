/* Objects with an offset in their vertices or instances. Every coordinate is a multiple of 1/2, which float32 holds there exactly. */
import * as THREE from 'three';
import { Line2 } from 'three/addons/lines/Line2.js';
import { LineGeometry } from 'three/addons/lines/LineGeometry.js';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { Wireframe } from 'three/addons/lines/Wireframe.js';
import { WireframeGeometry2 } from 'three/addons/lines/WireframeGeometry2.js';

const box = (site, x = 0) => new THREE.BoxGeometry(2, 2, 2).translate(site.x + x, site.y, site.z);
const mesh = (geometry) => new THREE.Mesh(geometry, new THREE.MeshNormalMaterial());
const at = (site, x) => new THREE.Matrix4().setPosition(site.x + x, site.y, site.z);
const ZERO = new THREE.Vector3();

function batch(geometries, matrices) {
  const batched = new THREE.BatchedMesh(4, 99, 99, new THREE.MeshNormalMaterial());
  geometries.forEach((geometry, i) =>
    batched.setMatrixAt(batched.addInstance(batched.addGeometry(geometry)), matrices[i]),
  );
  return batched;
}

function morphing(site, isRelative) {
  const geometry = box(site);
  geometry.morphAttributes.position = [box(isRelative ? ZERO : site, 1).attributes.position];
  geometry.morphTargetsRelative = isRelative;
  return Object.assign(mesh(geometry), { morphTargetInfluences: [0.5] });
}

/** Each makes its object at a site. */
export const OFFSET_SCENES = {
  'shared geometry'(site) {
    const geometry = box(site);
    return new THREE.Group().add(mesh(geometry), mesh(geometry).translateX(2.3));
  },
  'interleaved geometry'(site) {
    const { index, attributes } = box(site);
    const rows = [...Array(24).keys()].flatMap((i) =>
      [attributes.normal, attributes.position].flatMap(({ array }) => [...array.slice(3 * i, 3 * i + 3)]),
    );
    const buffer = new THREE.InterleavedBuffer(new Float32Array(rows), 6);
    return mesh(
      new THREE.BufferGeometry()
        .setIndex(index)
        .setAttribute('normal', new THREE.InterleavedBufferAttribute(buffer, 3, 0))
        .setAttribute('position', new THREE.InterleavedBufferAttribute(buffer, 3, 3)),
    );
  },
  instances(site) {
    const posts = new THREE.InstancedMesh(new THREE.ConeGeometry(0.7, 2), new THREE.MeshNormalMaterial(), 4);
    for (let i = 0; i < 3; i++) posts.setMatrixAt(i, at(site, 2 * i - 2));
    posts.setMatrixAt(3, new THREE.Matrix4().makeScale(0, 0, 0));
    return posts;
  },
  'instances of a far geometry'(site) {
    const boxes = new THREE.InstancedMesh(box(site), new THREE.MeshNormalMaterial(), 2);
    for (let i = 0; i < 2; i++) boxes.setMatrixAt(i, at(ZERO, 2.5 * i - 1));
    return boxes;
  },
  'a batch of far geometries and far instances': (site) =>
    batch([box(site, -1.5), box(ZERO)], [at(ZERO, 0), at(site, 1.5)]),
  lines: (site) => new THREE.LineSegments(new THREE.EdgesGeometry(box(site))),
  'fat lines'(site) {
    const corners = [-2, 0, 2].flatMap((x) => [site.x + x, site.y + Math.abs(x), site.z]);
    const material = new LineMaterial({ linewidth: 5, resolution: new THREE.Vector2(128, 128) });
    return new Line2(new LineGeometry().setPositions(corners), material);
  },
  points: (site) => new THREE.Points(box(site), new THREE.PointsMaterial({ size: 0.6 })),
  'absolute morphs': (site) => morphing(site, false),
  'relative morphs': (site) => morphing(site, true),
  children: (site) =>
    mesh(box(site)).add(mesh(box(site, 2.5)), mesh(box(ZERO)).translateOnAxis(site, 1).translateY(2.2)),
  'a fat wireframe': (site) =>
    new Wireframe(
      new WireframeGeometry2(box(site)),
      new LineMaterial({ linewidth: 3, resolution: new THREE.Vector2(128, 128) }),
    ),
  'a shader that reads its position for a pattern'(site) {
    const material = new THREE.ShaderMaterial({
      uniforms: { site: { value: site } },
      vertexShader: `uniform vec3 site; varying vec3 within;
        void main() { within = position - site; vec4 point = vec4(position, 1.0); gl_Position = projectionMatrix * (modelViewMatrix * point); }`,
      fragmentShader: 'varying vec3 within; void main() { gl_FragColor = vec4(0.5 + 0.5 * within, 1.0); }',
    });
    return new THREE.Mesh(box(site), material);
  },
  'a shader that only places it'(site) {
    const vertexShader =
      'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }';
    return new THREE.Mesh(box(site), new THREE.ShaderMaterial({ vertexShader }));
  },
};

/** What an app may do afterwards: the name of a scene, and a change to it, which may return another object to draw. */
export const LATER_CHANGES = {
  'an instance is moved': [
    'instances',
    (posts, site) => {
      posts.setMatrixAt(0, at(site, 3));
      posts.instanceMatrix.needsUpdate = true;
      posts.computeBoundingSphere();
    },
  ],
  'a track sets its position': [
    'children',
    (door) => {
      const clip = new THREE.AnimationClip('open', 1, [
        new THREE.VectorKeyframeTrack('.position', [0, 1], [0, 0, 0, -2, 0, 0]),
      ]);
      const mixer = new THREE.AnimationMixer(door);
      mixer.clipAction(clip).play();
      mixer.update(0.5);
    },
  ],
  'its vertices are written again': [
    'lines',
    ({ geometry: { attributes } }, site) => {
      attributes.position.setXYZ(0, site.x + 2, site.y + 1.5, site.z);
      attributes.position.needsUpdate = true;
    },
  ],
  'it gets another material': [
    'relative morphs',
    (object) => void (object.material = new THREE.MeshBasicMaterial({ wireframe: true })),
  ],
  'it is cloned': ['interleaved geometry', (object) => object.clone().translateX(1)],
};
