/* Pages on which a careless doctor would miss the fight, or do harm. */
import * as THREE from 'three';
import { box, createPark, createSet, GREEN, GREY, ORANGE, sheet, VIOLET } from './set.js';

const CLOSE = { near: 0.5, eye: [4, 7, 9] };

/** A second pass with the page's camera, of a tool that it holds just in front of the lens. */
function holdTool({ renderer, camera, draw }, material) {
  const tool = new THREE.Mesh(box(0.03), material);
  camera.updateMatrixWorld();
  tool.position.set(0.07, -0.03, -0.15).applyMatrix4(camera.matrixWorld);
  const hands = new THREE.Scene().add(tool);
  renderer.autoClear = false;
  renderer.setAnimationLoop(
    () => (renderer.clear(), draw(), renderer.clearDepth(), renderer.render(hands, camera)),
  );
}

/** Two sheets in one mesh, which no offset or lift can part. */
function addMerged({ add }, sides, gap) {
  const parts = sides.map(
    (side, i) =>
      sheet(side, 1 + 2 * i)
        .rotateY(0.4 * i)
        .translate(0, i * gap, 0)
        .toNonIndexed().attributes.position,
  );
  const attribute = (valuesOf) => new THREE.Float32BufferAttribute(parts.flatMap(valuesOf), 3);
  const geometry = new THREE.BufferGeometry()
    .setAttribute(
      'position',
      attribute(({ array }) => [...array]),
    )
    .setAttribute(
      'color',
      attribute(({ count }, i) =>
        Array(count)
          .fill([i, 1 - i, 0])
          .flat(),
      ),
    );
  return add('site', geometry, new THREE.MeshBasicMaterial({ vertexColors: true }));
}

function createHalf(near) {
  document.body.style.display = 'flex';
  return createPark({ near, width: innerWidth / 2 });
}

export const MISLEADING = {
  'held tool': () => holdTool(createPark(), new THREE.MeshNormalMaterial()),
  /** Its pass has no depth test, so only the picture tells that a larger near would cut it off. */
  'held sight': () => holdTool(createPark(), new THREE.MeshNormalMaterial({ depthTest: false })),
  /** three.js's logarithm would hide the flag, whose shader knows nothing of it. */
  'own shader, merged'() {
    const set = createSet();
    addMerged(set, [320, 150], 0.04);
    set.add('flag', box(50), new THREE.ShaderMaterial(), -110, 40, 0);
    set.scene.add(set.camera.add(set.add('dial', box(0.03), GREY, 0.05, -0.03, -0.12)));
    set.loop();
  },
  'cockpit, merged'() {
    const set = createSet();
    addMerged(set, [320, 150], 0.04);
    set.scene.add(set.camera.add(set.add('dial', box(0.03), GREY, 0.05, -0.03, -0.12)));
    set.loop();
  },
  'handle over merged slabs'() {
    const set = createSet(CLOSE);
    addMerged(set, [9, 4], 0);
    set.add('handle', box(1), new THREE.MeshBasicMaterial({ color: VIOLET, depthTest: false })).renderOrder =
      1;
    set.loop();
  },
  /** The cart leaves as soon as near changes, as something that moves would have by the time of a trial. */
  'two gaps'() {
    const { add, camera, loop } = createPark();
    const cart = add('cart', sheet(90), VIOLET, -110, 50, 0);
    cart.add(add('sign', sheet(60, 3), GREY, 0, 0.02, 0));
    loop(() => (cart.visible = camera.near < 0.06));
  },
  /** The lines are chords, and so a little inside the globe. Hiding them all would end the fight too. */
  graticule() {
    const { scene, add, loop } = createSet({ near: 0.1, eye: [0, 100, 380] });
    add('globe', new THREE.SphereGeometry(100, 90, 45), GREEN);
    const lines = new THREE.LineSegments(new THREE.EdgesGeometry(new THREE.SphereGeometry(100, 60, 30), 0.5));
    scene.add(Object.assign(lines, { name: 'graticule' }));
    loop();
  },
  'no depth test'() {
    const { add, loop } = createSet();
    add('map', sheet(300), new THREE.MeshBasicMaterial({ depthTest: false }));
    loop();
  },
  'two causes'() {
    const { add, loop } = createPark();
    add('roof', sheet(90), VIOLET, -110, 50, 0);
    add('mat', sheet(60, 3), GREY, -110, 50, 0).rotation.y = 0.4;
    loop();
  },
  'second canvas': () => [50, 0.05].forEach((near) => createHalf(near).loop()),
  'second view'() {
    const { renderer, scene, camera } = createPark();
    const sound = Object.assign(camera.clone(), { near: 50 });
    sound.updateProjectionMatrix();
    renderer.setScissorTest(true);
    renderer.setAnimationLoop(() =>
      [camera, sound].forEach((each, i) => {
        renderer.setScissor((i * innerWidth) / 2, 0, innerWidth / 2, innerHeight);
        renderer.render(scene, each);
      }),
    );
  },
  'beside raw WebGL'() {
    createHalf(50).loop();
    document.body.appendChild(document.createElement('canvas')).getContext('webgl2').clear(0x4000);
  },
  speck: () => createPark({ width: 1, height: 1 }).loop(),
  /** The label comes round only after some seconds, and the number of draws never changes. */
  turntable() {
    const { add, loop } = createSet({ near: 1, eye: [0, 2, 7] });
    const carton = add('carton', box(3), VIOLET);
    carton.add(add('label', new THREE.PlaneGeometry(2, 2, 3, 3).rotateZ(0.2), ORANGE, 0, 0, 1.5));
    loop((time) => (carton.rotation.y = time < 5000 ? Math.PI : 0.3));
  },
  'press play'() {
    const press = (id, then) =>
      document.body.append(
        Object.assign(document.createElement('button'), {
          id,
          onclick: (event) => (event.target.remove(), then()),
        }),
      );
    press('agree', () => press('play', () => createPark().loop()));
  },
  'sound until further off'() {
    const { add, loop } = createPark({ eye: [20, 55, 60] });
    add('hut', box(20), VIOLET, 0, 10.5, 0);
    add('plaque', new THREE.PlaneGeometry(14, 14, 3, 3).rotateY(Math.PI).rotateZ(0.2), GREY, 0, 10.5, -10);
    loop();
  },
  /** It stands for Metal, where a shader with more than 16 samplers does not link. */
  'sixteen textures'() {
    const { renderer, court, lawn, loop } = createPark();
    const gl = renderer.getContext();
    const { getParameter, shaderSource } = WebGL2RenderingContext.prototype;
    gl.getParameter = (name) => (name === gl.MAX_TEXTURE_IMAGE_UNITS ? 16 : getParameter.call(gl, name));
    gl.shaderSource = (shader, text) =>
      shaderSource.call(gl, shader, /maps\[16\][^]*pdFilterIds/.test(text) ? 'too many' : text);
    for (const [mesh, colour] of [
      [court, [232, 134, 42]],
      [lawn, [63, 143, 58]],
    ]) {
      const maps = Array.from({ length: 16 }, () =>
        Object.assign(new THREE.DataTexture(Uint8Array.of(...colour, 255), 1, 1), { needsUpdate: true }),
      );
      const sum = maps.map((_, i) => `texture2D(maps[${i}], vec2(0.5))`).join(' + ');
      mesh.material = new THREE.ShaderMaterial({
        uniforms: { maps: { value: maps } },
        fragmentShader: `uniform sampler2D maps[16]; void main() { gl_FragColor = (${sum}) / 16.0; }`,
      });
    }
    loop();
  },
  clones() {
    const { add, scene, loop } = createSet(CLOSE);
    const model = new THREE.Group().add(add('mesh_0', sheet(5), GREEN));
    const clone = model.clone();
    clone.children[0].material = new THREE.MeshBasicMaterial({ color: ORANGE });
    scene.add(model, clone.rotateY(0.5).translateX(1));
    loop();
  },
  'shared borders'() {
    const { scene, loop } = createSet(CLOSE);
    for (const [i, x] of [-4, 0].entries()) {
      const corners = [
        [x, -3],
        [x + 4, -3],
        [x + 4, 3],
        [x, 3],
      ].map(([u, v]) => new THREE.Vector3(u, 0, v));
      const geometry = new THREE.BufferGeometry().setFromPoints(i ? corners.reverse() : corners);
      scene.add(new THREE.LineLoop(geometry, new THREE.LineBasicMaterial({ color: [ORANGE, GREEN][i] })));
    }
    loop();
  },
  offscreen() {
    const { scene, camera, renderer: unused } = createPark();
    const canvas = Object.assign(document.createElement('canvas'), {
      width: innerWidth,
      height: innerHeight,
    });
    unused.domElement.replaceWith(canvas);
    const renderer = new THREE.WebGLRenderer({ canvas: canvas.transferControlToOffscreen() });
    renderer.setAnimationLoop(() => renderer.render(scene, camera));
  },
  'lost while loading'() {
    const { renderer, loop, draw } = createPark();
    draw();
    loop();
    renderer.domElement.addEventListener('webglcontextlost', () =>
      setTimeout(() => renderer.forceContextRestore(), 1500),
    );
    setTimeout(() => renderer.forceContextLoss());
  },
  'lost under examination'() {
    const { renderer, court, draw } = createPark();
    draw();
    court.onAfterRender = () => renderer.forceContextLoss();
  },
  'logo from elsewhere'() {
    createPark().loop();
    fetch('slow', { mode: 'no-cors', credentials: 'include' }).catch(() => {});
  },
  'old three'() {
    window.THREE = { REVISION: '89' };
    document.body.appendChild(document.createElement('canvas')).getContext('webgl');
  },
  /** Every trial of a cure takes for ever. */
  'slow to cure'() {
    const { camera, court, draw } = createPark();
    draw();
    court.onAfterRender = () => {
      while (camera.near > 1);
    };
  },
};
