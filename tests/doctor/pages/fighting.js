import * as THREE from 'three';
import { box, createPark, createSet, GREEN, GREY, ORANGE, sheet, VIOLET } from './set.js';

const CLOSE = { near: 0.5, eye: [4, 7, 9] };

const SITE = new THREE.Vector3(4.1e6, 3.3e6, 5.2e6);

function createSurvey() {
  const set = createSet(CLOSE);
  set.camera.position.add(SITE);
  return set;
}

async function compose({ renderer, scene, camera }) {
  const names = ['EffectComposer', 'RenderPass', 'UnrealBloomPass', 'OutputPass'];
  const modules = await Promise.all(names.map((name) => import(`three/addons/postprocessing/${name}.js`)));
  const { EffectComposer, RenderPass, UnrealBloomPass, OutputPass } = Object.assign({}, ...modules);
  const composer = new EffectComposer(renderer);
  composer.addPass(new RenderPass(scene, camera));
  composer.addPass(new UnrealBloomPass(new THREE.Vector2(256, 256), 0.4, 0.4, 0.2));
  composer.addPass(new OutputPass());
  return composer;
}

export const FIGHTING = {
  park() {
    const { add, loop } = createPark();
    const kite = add('kite', box(30), VIOLET, -120, 60, 0);
    loop(() => (kite.rotation.x += 0.03));
  },
  /** For the picture in the docs. */
  airfield() {
    const { renderer, scene, sun, add, loop } = createSet({ near: 0.02, eye: [150, 130, 210] });
    const strip = (length, width) => new THREE.PlaneGeometry(length, width, 6).rotateX(-Math.PI / 2);
    add('grass', sheet(3000, 20), 0x79a857).receiveShadow = true;
    add('runway', strip(520, 64), 0x4a4f59, 0, 0.05, 20);
    add('apron', strip(200, 80), 0xd0cbbd, -20, 0.05, -70).receiveShadow = true;
    for (let x = -220; x <= 220; x += 44) add('marking', strip(24, 3), 0xffffff, x, 1, 20);
    const hangar = new THREE.CylinderGeometry(20, 20, 46, 24).rotateX(Math.PI / 2);
    const buildings = [-80, -30, 20].map((x) => add('hangar', hangar, 0xc9573c, x, 0, -125));
    buildings.push(add('tower', new THREE.CylinderGeometry(5, 7, 50), 0xf2efe6, 105, 25, -70));
    buildings.push(add('cab', new THREE.CylinderGeometry(12, 9, 10, 8), 0x3f7fb5, 105, 54, -70));
    for (const building of buildings) building.castShadow = true;
    renderer.shadowMap.enabled = sun.castShadow = true;
    sun.position.set(-200, 330, 160);
    sun.intensity = 2.4;
    Object.assign(sun.shadow.camera, { left: -250, right: 250, top: 250, bottom: -250, far: 900 });
    sun.shadow.mapSize.setScalar(2048);
    scene.background.set(0xbcd8ee);
    loop();
  },
  once: () => createPark().draw(),
  orbiting() {
    const { camera, loop } = createPark();
    loop(() => (camera.position.applyAxisAngle(camera.up, 0.002), camera.lookAt(0, 0, 0)));
  },
  cockpit() {
    const { camera, scene, add, loop } = createPark();
    scene.add(camera.add(add('dial', box(0.03), GREY, 0.05, -0.03, -0.12)));
    loop();
  },
  crosshair() {
    const { camera, scene, loop } = createPark();
    const mark = new THREE.Sprite(new THREE.SpriteMaterial({ depthTest: false })).translateZ(-0.1);
    mark.scale.setScalar(0.003);
    scene.add(camera.add(mark));
    loop();
  },
  'own near'() {
    const { camera, loop } = createPark();
    loop(() => Object.assign(camera, { near: 0.05 }).updateProjectionMatrix());
  },
  async bloom() {
    const set = createPark();
    const composer = await compose(set);
    set.renderer.setAnimationLoop(() => composer.render());
  },
  'bloom once': async () => (await compose(createPark())).render(),
  async effects() {
    const { UnrealBloomPass } = await import('three/addons/postprocessing/UnrealBloomPass.js');
    const { renderer, loop } = createPark({ outputBufferType: THREE.HalfFloatType });
    renderer.toneMapping = THREE.ACESFilmicToneMapping;
    renderer.setEffects([new UnrealBloomPass(new THREE.Vector2(256, 256), 0.4, 0.4, 0.2)]);
    loop();
  },
  orthographic: () =>
    createPark({ camera: new THREE.OrthographicCamera(-240, 240, 135, -135, -1e6, 1e6) }).loop(),
  unnamed() {
    const { scene, lawn, court, loop } = createPark();
    lawn.name = court.name = '';
    scene.add(Object.assign(new THREE.Group().add(court), { name: 'sports' }));
    loop();
  },
  async merged() {
    const { mergeGeometries } = await import('three/addons/utils/BufferGeometryUtils.js');
    const parts = [sheet(320), sheet(150, 3).translate(0, 0.04, 0)].map((part, i) => {
      const colours = Array(part.attributes.position.count).fill([i, 1 - i, 0]);
      return part.setAttribute('color', new THREE.Float32BufferAttribute(colours.flat(), 3));
    });
    const { add, loop } = createSet();
    add('site', mergeGeometries(parts), new THREE.MeshBasicMaterial({ vertexColors: true }));
    loop();
  },
  instances() {
    const { scene, court, loop } = createPark();
    const courts = Object.assign(new THREE.InstancedMesh(sheet(70, 2), court.material, 3), {
      name: 'courts',
    });
    [9, 9, 0.04].forEach((y, i) =>
      courts.setMatrixAt(i, new THREE.Matrix4().makeTranslation(90 * i - 90, y, 0)),
    );
    scene.remove(court).add(courts);
    loop();
  },
  batched() {
    const { scene, court, loop } = createPark();
    const courts = Object.assign(new THREE.BatchedMesh(3, 99, 99, court.material), { name: 'courts' });
    const shape = courts.addGeometry(sheet(70, 2));
    [0.04, 9, 9].forEach((y, i) =>
      courts.setMatrixAt(courts.addInstance(shape), new THREE.Matrix4().makeTranslation(90 * i - 90, y, 0)),
    );
    scene.remove(court).add(courts);
    loop();
  },
  'raw shader'() {
    const { court, loop } = createPark();
    court.position.y = 30;
    court.material = new THREE.RawShaderMaterial({
      vertexShader: `attribute vec3 position; uniform mat4 modelViewMatrix, projectionMatrix;
        void main() { gl_Position = projectionMatrix * (modelViewMatrix * vec4(position - vec3(0, 29.96, 0), 1)); }`,
      fragmentShader: 'precision mediump float; void main() { gl_FragColor = vec4(1, 0.5, 0, 1); }',
    });
    loop();
  },
  'under glass'() {
    const { add, loop } = createPark();
    add('roof', sheet(400), new THREE.MeshBasicMaterial({ transparent: true, opacity: 0.2 }), 0, 40, 0);
    loop();
  },
  transmission() {
    const { add, loop } = createPark();
    add('lens', box(50), new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0 }), 110, 40, 0);
    loop();
  },
  'blended court'() {
    const { court, loop } = createPark();
    Object.assign(court.material, {
      transparent: true,
      opacity: 0.7,
      depthWrite: false,
      side: THREE.DoubleSide,
    });
    loop();
  },
  async mirror() {
    const { Reflector } = await import('three/addons/objects/Reflector.js');
    const { scene, loop } = createPark();
    scene.add(new Reflector(new THREE.PlaneGeometry(300, 160).translate(0, 81, 0)).translateZ(-170));
    loop();
  },
  minimap() {
    const { renderer, scene, camera, draw } = createPark();
    const above = new THREE.PerspectiveCamera(60, 1, 100, 1000).translateY(400).rotateX(-Math.PI / 2);
    renderer.setAnimationLoop(() => {
      renderer.setScissorTest(true);
      for (const [view, ...rect] of [
        [above, 0, 0, 70, 70],
        [camera, 70, 0, innerWidth - 70, innerHeight],
      ]) {
        renderer.setViewport(...rect);
        renderer.setScissor(...rect);
        if (view === camera) draw();
        else renderer.render(scene, view);
      }
    });
  },
  'two canvases'() {
    const logo = createSet({ ...CLOSE, width: 60, height: 60 });
    logo.add('logo', box(4), VIOLET);
    logo.loop();
    const park = createPark({ width: innerWidth - 70 });
    park.renderer.domElement.id = 'view';
    document.body.style.display = 'flex';
    park.loop();
  },
  'below the fold'() {
    document.body.style.paddingTop = '200vh';
    createPark().loop();
  },
  'in a frame'() {
    const frame = Object.assign(document.createElement('iframe'), { src: '?page=park' });
    frame.style.cssText = 'display: block; border: 0; width: 100vw; height: 100vh';
    document.body.append(frame);
  },
  'late model'() {
    const { scene, court, loop } = createPark();
    scene.remove(court);
    loop();
    fetch('slow').then(() => scene.add(court));
  },
  'after a timer'() {
    const { scene, court, loop } = createPark();
    scene.remove(court);
    loop();
    setTimeout(() => scene.add(court), 8000);
  },
  /** Works the bar of `--open` as a user would, and puts what it saw of the court into that object's name. */
  async visited() {
    const { renderer, court, loop } = createPark({ preserveDrawingBuffer: true });
    const pause = () => new Promise((resolve) => setTimeout(resolve, 500));
    const countOrange = async () => {
      await pause();
      const gl = renderer.getContext();
      const pixels = new Uint8Array(4 * gl.drawingBufferWidth * gl.drawingBufferHeight);
      gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      return pixels.filter((red, i) => i % 4 === 0 && red > 150).length;
    };
    loop();
    while (!document.querySelector('#planet-depth-doctor')) await pause();
    const bar = document.querySelector('#planet-depth-doctor').shadowRoot;
    const counts = [];
    for (const value of ['', 'fitted', 'fragment-log', '', 'reversed-float']) {
      Object.assign(bar.querySelector('select'), { value }).dispatchEvent(new Event('change'));
      counts.push(await countOrange());
    }
    court.name = counts.join();
    bar.querySelector('button').click();
  },
  'odd names'() {
    const { lawn, court, loop } = createPark();
    court.name = '<img src=x onerror="document.title=1">\u001b[2J../../x';
    lawn.name = location.search + 'x'.repeat(100);
    loop();
  },

  /** For the benchmark. */
  crowd() {
    const { add, draw } = createPark();
    const count = Number(new URLSearchParams(location.search).get('count') ?? 2000);
    const [stone, paint] = [box(1.5), new THREE.MeshStandardMaterial({ color: GREY })];
    for (let i = 0; i < count; i++)
      add('', stone, paint, ((i * 0.618) % 1) * 300 - 150, 2, (i / count) * 300 - 150);
    draw();
  },
  'from above': () => createPark({ eye: [0, 400, 0] }).loop(),
  'rug first'() {
    const { add, loop } = createSet(CLOSE);
    add('rug', sheet(4, 2), ORANGE).rotation.y = 0.5;
    add('floor', sheet(9), GREY);
    loop();
  },
  tank() {
    const { add, loop } = createSet(CLOSE);
    add('floor', sheet(9), GREY);
    const glass = new THREE.MeshBasicMaterial({
      color: VIOLET,
      transparent: true,
      opacity: 0.4,
      side: THREE.DoubleSide,
    });
    add('tank', box(4), glass, 0, 2, 0).rotation.y = 0.3;
    loop();
  },
  /** Each is two or three pixels across. */
  pavers() {
    const { add, loop } = createSet(CLOSE);
    add('yard', sheet(9), GREY);
    const [paver, paint] = [sheet(0.1), new THREE.MeshBasicMaterial({ color: ORANGE })];
    for (let i = 0; i < 400; i++) add('', paver, paint, 0.4 * (i % 20) - 4, 0, 0.02 * i - 4);
    loop();
  },
  'under a weapon'() {
    const { renderer, camera, draw } = createPark();
    const weapon = new THREE.Scene();
    for (let i = 0; i < 5; i++) weapon.add(new THREE.Mesh(box(9)).translateX(90 + 15 * i).translateZ(150));
    renderer.autoClear = false;
    renderer.setAnimationLoop(() => (draw(), renderer.clearDepth(), renderer.render(weapon, camera)));
  },
  'vast slab'() {
    const { add, loop } = createSet(CLOSE);
    add('slab', sheet(8000).rotateY(0.3), GREY);
    add('screed', sheet(4, 2), ORANGE);
    loop();
  },
  edges() {
    const { scene, add, loop } = createSet(CLOSE);
    const { geometry } = add('tank', new THREE.CylinderGeometry(2, 2, 4, 12), GREY);
    scene.add(Object.assign(new THREE.LineSegments(new THREE.EdgesGeometry(geometry)), { name: 'edges' }));
    loop();
  },
  wireframe() {
    const { add, loop } = createSet(CLOSE);
    const { geometry } = add('dome', new THREE.IcosahedronGeometry(3, 2), GREY);
    add('wires', geometry, new THREE.MeshBasicMaterial({ wireframe: true }));
    loop();
  },
  async 'slabs under the library'() {
    const { DepthRenderer } = await import('./lib/index.js');
    const { renderer, scene, camera, add } = createSet(CLOSE);
    const depth = new DepthRenderer(renderer);
    add('slab', sheet(9), GREY);
    add('screed', sheet(4, 2), ORANGE).rotation.y = 0.5;
    renderer.setAnimationLoop(() => depth.render(scene, camera));
  },
  slabs() {
    const { add, draw } = createSet(CLOSE);
    add('slab', sheet(9), GREY);
    add('screed', sheet(4, 2), ORANGE, -1.5, 0, 0).rotation.y = 0.5;
    for (const [name, colour] of Object.entries({ crate: GREEN, twin: VIOLET }))
      add(name, box(2), colour, 2.5, 1.5, 0);
    draw();
  },
  'sign on a wall'() {
    // Float32 rounds both into one plane.
    const origin = new THREE.Vector3(4.1e6, 3.3e6, 5.2e6);
    const { add, camera, loop } = createSet({ near: 1, eye: [3, 2, 14] });
    add('wall', new THREE.PlaneGeometry(12, 8).translate(...origin), GREY);
    add('sign', new THREE.PlaneGeometry(5, 3, 2).translate(0, 0, 0.05).translate(...origin), ORANGE);
    camera.position.add(origin);
    loop();
  },
  shaking() {
    const { add, loop } = createSurvey();
    add('kiosk', box(4).translate(...SITE), new THREE.MeshNormalMaterial());
    add('steady', box(2), ORANGE, ...SITE).translateX(4);
    loop();
  },
  'shaking instances'() {
    const { scene, loop } = createSurvey();
    const posts = new THREE.InstancedMesh(
      new THREE.CylinderGeometry(0.6, 0.6, 4),
      new THREE.MeshNormalMaterial(),
      3,
    );
    for (let i = 0; i < 3; i++)
      posts.setMatrixAt(i, new THREE.Matrix4().setPosition(SITE.x + 2 * i, SITE.y, SITE.z));
    scene.add(Object.assign(posts, { name: 'posts' }));
    loop();
  },
  'shaking shader'() {
    const { add, loop } = createSurvey();
    const vertexShader = `void main() {
      vec4 world = modelMatrix * vec4(position, 1.0);
      gl_Position = projectionMatrix * (viewMatrix * world);
    }`;
    add('pond', new THREE.SphereGeometry(3), new THREE.ShaderMaterial({ vertexShader }), ...SITE);
    loop();
  },
  'shaking map'() {
    const { renderer, scene, camera, add } = createSet(CLOSE);
    camera.position.add(add('house', box(4), new THREE.MeshNormalMaterial(), 4e5, 0, 5e5).position);
    const flat = new THREE.Camera();
    camera.updateMatrixWorld();
    renderer.setAnimationLoop(() => {
      flat.projectionMatrix.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
      renderer.render(scene, flat);
    });
  },
  survey() {
    // Map coordinates, kept in the vertices. Float32 holds them to a quarter or a half.
    const origin = new THREE.Vector3(4.1e6, 3.3e6, 5.2e6);
    const { add, camera, loop } = createSet({ near: 5, eye: [20, 70, 60] });
    const slope = (geometry) =>
      geometry
        .rotateX(0.3)
        .rotateZ(0.2)
        .translate(...origin);
    add('field', slope(sheet(90, 9)), GREEN);
    add('track', slope(sheet(45, 7).translate(0, 0.04, 0)), ORANGE);
    camera.position.add(origin);
    loop();
  },
};
