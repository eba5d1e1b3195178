/* Pages that have no fight to see, though each has something that changes under a probe. */
import * as THREE from 'three';
import { box, createPark, createSet, GREEN, GREY, ORANGE, sheet, VIOLET } from './set.js';

const CLOSE = { near: 0.1, eye: [5, 6, 11] };
const scatter = (i, k) => ((Math.sin(12.9 * i + 78.2 * k) * 43758.5) % 1) * 5;

export const SOUND = {
  workshop() {
    const { renderer, sun, add, loop } = createSet(CLOSE);
    // With no bias, the shadows have acne.
    renderer.shadowMap.enabled = sun.castShadow = true;
    const bothSides = (color) => new THREE.MeshStandardMaterial({ color, side: THREE.DoubleSide });
    const parts = [
      add('floor', sheet(20), bothSides(GREY)),
      add('left', box(2), bothSides(ORANGE), -3, 1, 0),
      add('right', box(2), bothSides(VIOLET), -1, 1, 0),
      add('ball', new THREE.SphereGeometry(1.5, 200, 100), GREEN, 0.5, 1, 1),
      add('knot', new THREE.TorusKnotGeometry(1, 0.45, 300, 30), ORANGE, 4, 1, 0),
      add('ramp', sheet(4).rotateX(0.01), VIOLET, 0, 0, 5),
    ];
    for (const part of parts) part.castShadow = part.receiveShadow = true;
    loop();
  },
  async cured() {
    const { DepthRenderer } = await import('./lib/index.js');
    const { renderer, loop } = createPark();
    new DepthRenderer(renderer).install();
    loop();
  },
  'like colours'() {
    const { court, lawn, loop } = createPark();
    court.material = lawn.material.clone();
    loop();
  },
  fog() {
    const { scene, loop } = createPark();
    scene.fog = new THREE.Fog(0x18222e, 10, 100);
    loop();
  },
  covered() {
    const { add, loop } = createPark();
    add('roof', sheet(250), VIOLET, 0, 20, 0);
    loop();
  },
  'decals done well'() {
    const { add, court, loop } = createPark();
    Object.assign(court.material, { polygonOffset: true, polygonOffsetFactor: -1, polygonOffsetUnits: -4 });
    Object.assign(add('sign', sheet(40), new THREE.MeshBasicMaterial({ depthTest: false }), 110, 0, 0), {
      renderOrder: 1,
    });
    loop();
  },
  'painted in order'() {
    const { lawn, court, loop } = createPark();
    lawn.material.depthWrite = false;
    court.renderOrder = 1;
    loop();
  },
  'own pre-pass'() {
    const { add, loop } = createSet(CLOSE);
    const knot = new THREE.TorusKnotGeometry(2, 0.7);
    add('mask', knot, new THREE.MeshBasicMaterial({ colorWrite: false }));
    add('ghost', knot, new THREE.MeshNormalMaterial({ transparent: true, opacity: 0.6 }));
    loop();
  },
  'far from the origin'() {
    const { scene, camera, add, loop } = createSet({ near: 5, eye: [20, 70, 60] });
    add('field', sheet(90, 9), GREEN);
    add('track', sheet(45, 7), ORANGE, 0, 0.3, 0);
    for (const object of [scene, camera]) object.position.add(new THREE.Vector3(4.1e6, 3.3e6, 5.2e6));
    loop();
  },
  restless() {
    const { scene, add, loop } = createSet(CLOSE);
    add('floor', sheet(20), GREY);
    const places = Array.from(
      { length: 9000 },
      (_, i) => new THREE.Vector3(scatter(i, 1), 0.3 * scatter(i, 2), scatter(i, 3)),
    );
    const colours = places.flatMap((_, i) => [i % 2, i % 3, 1]);
    const dust = new THREE.BufferGeometry()
      .setFromPoints(places)
      .setAttribute('color', new THREE.Float32BufferAttribute(colours, 3));
    scene.add(new THREE.Points(dust, new THREE.PointsMaterial({ size: 0.2, vertexColors: true })));
    const flag = add('flag', box(2), ORANGE, 0, 2, 0);
    flag.onBeforeRender = () => flag.rotateY(Math.random()).updateMatrixWorld();
    loop();
  },
  rubble() {
    const { add, loop } = createSet({ near: 0.01, eye: [5, 6, 11] });
    const [stone, paints] = [
      box(0.5),
      [ORANGE, GREEN].map((color) => new THREE.MeshLambertMaterial({ color })),
    ];
    for (let i = 0; i < 1500; i++)
      add(
        '',
        stone,
        i % 3 ? paints[(i % 3) - 1] : (i * 987654) & 0xffffff,
        scatter(i, 1),
        0.2 * scatter(i, 2),
        scatter(i, 3),
      ).rotation.set(i, 2 * i, 3 * i);
    loop();
  },
  thicket() {
    const { scene, add, loop } = createSet({ near: 1, eye: [5, 6, 11] });
    add('floor', sheet(20), GREY);
    const blade = new THREE.PlaneGeometry(0.05, 2);
    const blades = new THREE.InstancedMesh(
      blade,
      new THREE.MeshBasicMaterial({ side: THREE.DoubleSide }),
      8000,
    );
    for (let i = 0; i < blades.count; i++) {
      const turn = new THREE.Matrix4().makeRotationFromEuler(
        new THREE.Euler(0.1 * scatter(i, 4), scatter(i, 5), 0),
      );
      blades.setMatrixAt(i, turn.setPosition(scatter(i, 1), 0.5, scatter(i, 3)));
      blades.setColorAt(i, new THREE.Color().setHSL(i / 7.3, 1, 0.5));
    }
    const wire = add(
      'wire',
      new THREE.IcosahedronGeometry(2, 6),
      new THREE.MeshNormalMaterial({ wireframe: true }),
      0,
      3,
      0,
    );
    scene.add(blades, wire);
    loop();
  },
};
