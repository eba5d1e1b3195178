import { Map as MapLibre, MercatorCoordinate } from 'maplibre-gl';
import * as THREE from 'three';
import mapRecipe from './recipes/a-map-far-from-its-origin.js';
import recentreRecipe from './recipes/large-coordinates.js';
import worldRecipe from './recipes/world-space-shaders-and-skeletons.js';
import { createSet, read, SIDE } from './scenes.js';

/* Each trial counts the pixels that differ from the same scene at the origin, without its recipe and with it. */

const SITE = new THREE.Vector3(4.1e6, 3.3e6, 5.2e6);
const countDifferent = (a, b) => a.filter((value, i) => Math.abs(value - b[i]) > 24).length / 3;

function compare(build, cure) {
  const pictureAt = (site, isCured) => {
    const set = createSet(1);
    const { renderer, scene, camera } = set;
    scene.add(build(site));
    Object.assign(camera, { fov: 50, far: 100 }).updateProjectionMatrix();
    camera.position.set(3.37, 2.91, 6.13).add(site);
    camera.lookAt(site);
    ((isCured && cure(set).render) || (() => renderer.render(scene, camera)))();
    return read(renderer.domElement);
  };
  const right = pictureAt(new THREE.Vector3(), false);
  return {
    without: countDifferent(right, pictureAt(SITE, false)),
    with: countDifferent(right, pictureAt(SITE, true)),
  };
}

export const vertices = () =>
  compare(
    (site) =>
      new THREE.Mesh(new THREE.BoxGeometry(4, 4, 4).translate(...site), new THREE.MeshNormalMaterial()),
    recentreRecipe,
  );

export function shader() {
  const vertexShader = `void main() {
    vec4 world = modelMatrix * vec4(position, 1.0);
    gl_Position = projectionMatrix * viewMatrix * world;
  }`;
  const material = new THREE.ShaderMaterial({ vertexShader });
  return compare(
    (site) => new THREE.Mesh(new THREE.SphereGeometry(2), material).translateOnAxis(site, 1),
    worldRecipe,
  );
}

export const skeleton = () =>
  compare((site) => {
    const geometry = new THREE.SphereGeometry(2);
    const each = (values) => Array(geometry.attributes.position.count).fill(values).flat();
    geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(each([0, 0, 0, 0]), 4));
    geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(each([1, 0, 0, 0]), 4));
    const bone = new THREE.Bone();
    const figure = new THREE.SkinnedMesh(geometry, new THREE.MeshNormalMaterial()).add(bone);
    figure.bind(new THREE.Skeleton([bone]));
    bone.rotateZ(0.4);
    return figure.translateOnAxis(site, 1);
  }, worldRecipe);

/** The right picture has its object at the origin, and its place folded into the projection. */
export async function map() {
  const container = document.querySelector('#root');
  Object.assign(container.style, { width: `${SIDE}px`, height: `${SIDE}px` });
  const center = [151.2093, -33.8688];
  const options = { container, center, zoom: 20, pitch: 45, bearing: 20, attributionControl: false };
  const map = new MapLibre({
    ...options,
    style: { version: 8, sources: {}, layers: [] },
    canvasContextAttributes: { preserveDrawingBuffer: true },
  });
  await map.once('load');
  const place = MercatorCoordinate.fromLngLat([151.20931, -33.86881]);
  const ball = new THREE.Mesh(
    new THREE.IcosahedronGeometry(4, 1),
    new THREE.MeshNormalMaterial({ side: THREE.DoubleSide }),
  );
  ball.scale.setScalar(place.meterInMercatorCoordinateUnits());
  const [scene, camera] = [new THREE.Scene().add(ball), new THREE.Camera()];
  let aim, renderer;
  map.addLayer({
    id: 'ball',
    type: 'custom',
    renderingMode: '3d',
    onAdd: (_, context) =>
      (renderer = Object.assign(new THREE.WebGLRenderer({ canvas: map.getCanvas(), context }), {
        autoClear: false,
      })),
    render(_, { defaultProjectionData }) {
      aim?.(defaultProjectionData.mainMatrix);
      renderer.resetState();
      renderer.render(scene, camera);
    },
  });
  async function pictureWith(chosen) {
    aim = chosen;
    map.triggerRepaint();
    await map.once('idle');
    return read(map.getCanvas());
  }
  const toPlace = new THREE.Matrix4().makeTranslation(place.x, place.y, 0);
  const right = await pictureWith((matrix) => camera.projectionMatrix.fromArray(matrix).multiply(toPlace));
  ball.position.set(place.x, place.y, 0);
  const without = countDifferent(
    right,
    await pictureWith((matrix) => camera.projectionMatrix.fromArray(matrix)),
  );
  return { without, with: countDifferent(right, await pictureWith(mapRecipe({ map, scene, camera }).aim)) };
}
