/* The doctor on pages that others' bundles draw, each with a three.js of its own. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build, createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { root as projectRoot } from '../../../scripts/sources.js';
import { sidePackages, unpacked } from '../../../scripts/sidePackages.js';
import { serveFolder } from '../../../src/cli/serve.ts';
import { scratch } from '../../support/cli.js';
import { doctor, fightsWithCure } from '../../support/doctor.js';
import { platesGlb } from '../../support/models.js';
import { serveDoctorPages } from '../../support/serveDoctorPages.js';

const HEAD = '<!doctype html><link rel="icon" href="data:,"><body style="margin: 0">';

async function fightsAt(address) {
  const { code, stderr, report } = await doctor(address, '--json');
  expect(code, stderr).toBe(0);
  return fightsWithCure(report);
}

async function fightsOn(bundle, html, files = {}) {
  const site = await serveFolder(
    scratch({ 'index.html': HEAD + html, 'bundle.js': readFileSync(bundle), ...files }),
  );
  onTestFinished(() => site.close());
  return fightsAt(site.url);
}

const cured = (code) => ({ code: expect.stringContaining(code), shareAfter: 0 });

test('globe.gl: two polygons, one just over the other', async () => {
  const fights = await fightsOn(
    join(unpacked('globe.gl', '2.46.2'), 'dist/globe.gl.min.js'),
    `<div id="globe"></div><script src="bundle.js"></script><script>
      const geometry = { type: 'Polygon', coordinates: [[[-20, -20], [-20, 20], [20, 20], [20, -20], [-20, -20]]] };
      new Globe(globe, { animateIn: false }).polygonsTransitionDuration(0).polygonCapColor('colour').polygonAltitude('height')
        .polygonsData([{ geometry, colour: '#0f0', height: 0.01005 }, { geometry, colour: '#f00', height: 0.01 }])
        .pointOfView({ lat: 0, lng: 0, altitude: 1.5 });
    </script>`,
  );
  expect(fights).toMatchObject([
    { cause: 'precision', gap: expect.closeTo(0.005, 3), cure: { shareAfter: 0 } },
  ]);
});

test('A-Frame: two planes in one place, named by their elements', async () => {
  const fights = await fightsOn(
    join(unpacked('aframe', '1.8.0'), 'dist/aframe-v1.8.0.min.js'),
    `<script src="bundle.js"></script><a-scene xr-mode-ui="enabled: false">
      <a-plane id="floor" position="0 0 -4" rotation="-90 0 0" width="8" height="8" color="teal"></a-plane>
      <a-plane id="mat" position="0 0 -4" rotation="-90 20 0" width="3" height="3" color="gold"></a-plane>
      <a-sphere position="-2 0.5 -5" color="red"></a-sphere><a-sky color="#ccd"></a-sky>
    </a-scene>`,
  );
  expect(fights).toMatchObject([
    { objects: ['#mat', '#floor'], cause: 'coplanar', cure: cured('polygonOffset') },
  ]);
});

test.each([
  [0, [{ objects: ['top', 'bottom'], cause: 'coplanar', cure: cured('polygonOffset') }]],
  [1, []],
])('model-viewer: plates %d apart', async (gap, expected) => {
  const fights = await fightsOn(
    join(unpacked('@google/model-viewer', '4.4.0'), 'dist/model-viewer.min.js'),
    `<script type="module" src="bundle.js"></script>
    <model-viewer src="plates.glb" camera-orbit="25deg 55deg auto" shadow-intensity="1" style="width: 100vw; height: 100vh"></model-viewer>`,
    { 'plates.glb': await platesGlb({ gap }) },
  );
  expect(fights).toMatchObject(expected);
});

test('React Three Fiber, under Vite’s dev server', async () => {
  const packages = {
    three: '0.187.0',
    '@react-three/fiber': '9.8.2',
    react: '19.3.1',
    'react-dom': '19.3.1',
  };
  const root = join(sidePackages('fiber', packages), 'app');
  mkdirSync(root, { recursive: true });
  writeFileSync(
    join(root, 'index.html'),
    `${HEAD}<div id="app" style="height: 100vh"></div><script type="module" src="app.jsx"></script>`,
  );
  writeFileSync(
    join(root, 'app.jsx'),
    `import { Canvas } from '@react-three/fiber';
    import { StrictMode } from 'react';
    import { createRoot } from 'react-dom/client';
    const Sheet = ({ side, colour, ...mesh }) => (
      <mesh rotation-x={-Math.PI / 2} {...mesh}><planeGeometry args={[side, side]} /><meshBasicMaterial color={colour} /></mesh>
    );
    createRoot(document.getElementById('app')).render(
      <StrictMode><Canvas camera={{ position: [60, 250, 280], near: 0.05, far: 5000 }}>
        <Sheet name="lawn" side={400} colour="green" /><Sheet name="court" side={200} colour="orange" position-y={0.04} />
      </Canvas></StrictMode>,
    );`,
  );
  const server = await createServer({
    configFile: false,
    root,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0 },
    optimizeDeps: { force: true },
  });
  onTestFinished(() => server.close());
  expect(await fightsAt((await server.listen()).resolvedUrls.local[0])).toMatchObject([
    {
      objects: ['court', 'lawn'],
      cause: 'precision',
      gap: expect.closeTo(0.04, 3),
      cure: cured('logarithmicDepthBuffer'),
      details: [{ source: 'app.jsx:5', callers: ['app.jsx:9'] }, { source: 'app.jsx:5' }],
    },
  ]);
});

test('a minified bundle with maps: the line that made a mesh, and the line that added a loaded glTF', async () => {
  const root = scratch({
    'index.html': `${HEAD}<script type="module" src="src/main.js"></script>`,
    'public/plates.glb': await platesGlb({ gap: 1 }),
    'src/main.js': `import * as THREE from 'three';
      import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
      const renderer = new THREE.WebGLRenderer();
      renderer.setSize(innerWidth, innerHeight);
      document.body.append(renderer.domElement);
      const [scene, camera] = [new THREE.Scene(), new THREE.PerspectiveCamera(50, 1.8, 1, 100)];
      const rug = new THREE.Mesh(new THREE.CircleGeometry(4).rotateX(-Math.PI / 2), new THREE.MeshBasicMaterial({ color: 0xffaa00 }));
      scene.add(rug.translateY(1), new THREE.AmbientLight());
      new GLTFLoader().load('plates.glb', (gltf) => {
        scene.add(gltf.scene);
      });
      camera.position.set(3, 12, 14);
      camera.lookAt(0, 0, 0);
      renderer.setAnimationLoop(() => renderer.render(scene, camera));`,
  });
  const three = join(projectRoot, 'node_modules/three');
  const alias = [
    { find: /^three$/, replacement: `${three}/build/three.module.js` },
    { find: /^three\/addons/, replacement: `${three}/examples/jsm` },
  ];
  await build({
    configFile: false,
    root,
    logLevel: 'error',
    resolve: { alias },
    build: { sourcemap: true, minify: true },
  });
  const site = await serveFolder(join(root, 'dist'));
  onTestFinished(() => site.close());
  const [{ details }] = await fightsAt(site.url);
  expect(details).toMatchObject([
    {
      type: 'Mesh',
      geometry: 'CircleGeometry(4)',
      colour: '#ffaa00',
      position: [0, 1, 0],
      source: 'src/main.js:7',
    },
    {
      geometry: expect.stringContaining('4 vertices, 16 × 0 × 16'),
      colour: '#00ff00',
      source: 'src/main.js:10',
    },
  ]);
});

test.each([
  ['0.128.0', 'park', cured('logarithmicDepthBuffer')],
  ['0.150.0', 'cockpit, merged', cured('logarithmicDepthBuffer')],
  ['0.160.0', 'vast slab', cured('polygonOffset')],
  ['0.168.0', 'own shader, merged', cured('DepthRenderer')],
])('three.js %s, on "%s", gets a cure that it can take', async (version, page, cure) => {
  const site = await serveDoctorPages(unpacked('three', version));
  onTestFinished(site.close);
  expect(await fightsAt(`${site.url}?page=${page}`)).toMatchObject([
    { cure, details: [{ source: 'set.js:36' }, {}] },
  ]);
});

test.each(['eval', 'eval-source-map'])(
  'webpack with the devtool %s: the line that made a mesh',
  async (devtool) => {
    const packages = sidePackages('webpack', { webpack: '5.102.1', three: '0.187.0' });
    const context = join(packages, devtool);
    mkdirSync(join(context, 'src/(main)'), { recursive: true });
    writeFileSync(
      join(context, 'src/(main)/index.js'),
      `import * as THREE from 'three';
    const sheet = (side, color) => [new THREE.PlaneGeometry(side, side).rotateX(-Math.PI / 2), new THREE.MeshBasicMaterial({ color })];
    const lawn = new THREE.Mesh(...sheet(400, 'green'));
    const court = new THREE.Mesh(...sheet(200, 'orange')).translateY(0.04);
    export const [renderer, camera] = [new THREE.WebGLRenderer(), new THREE.PerspectiveCamera(45, 2, 0.05, 5000)];
    camera.position.set(60, 250, 280);
    camera.lookAt(0, 0, 0);
    document.body.append(renderer.domElement);
    renderer.render(new THREE.Scene().add(lawn, court), camera);`,
    );
    const webpack = promisify(createRequire(join(packages, 'x.js'))('webpack'));
    await webpack({
      mode: 'development',
      devtool,
      context,
      entry: './src/(main)/index.js',
      output: { path: join(context, 'dist') },
    });
    writeFileSync(join(context, 'dist/index.html'), `${HEAD}<body><script src="main.js"></script>`);
    const site = await serveFolder(join(context, 'dist'));
    onTestFinished(() => site.close());
    const { stdout } = await doctor(site.url);
    expect(stdout).toContain('1. Mesh at src/(main)/index.js:4 and Mesh at src/(main)/index.js:3: precision');
  },
);
