/* Pages on which one frame from one camera misleads. */
import * as THREE from 'three';
import { createPark, createSet, GREEN, GREY, ORANGE, sheet, VIOLET, box } from './set.js';

/** Draws the scene into a target, and that onto the canvas through a shader. */
function throughEffect({ renderer, scene, camera }, depthType, body) {
  const depthTexture = new THREE.DepthTexture(innerWidth, innerHeight, depthType);
  const target = new THREE.WebGLRenderTarget(innerWidth, innerHeight, { depthTexture });
  const effect = new THREE.ShaderMaterial({
    uniforms: { colours: { value: target.texture }, depths: { value: depthTexture } },
    vertexShader: 'varying vec2 at; void main() { at = uv; gl_Position = vec4(position.xy, 0.0, 1.0); }',
    fragmentShader: `uniform sampler2D colours, depths; varying vec2 at; void main() { gl_FragColor = texture2D(colours, at); ${body} }`,
    depthTest: false,
  });
  const quad = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), effect);
  const flat = new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1);
  renderer.setAnimationLoop(() => {
    renderer.setRenderTarget(target);
    renderer.render(scene, camera);
    renderer.setRenderTarget(null);
    renderer.render(quad, flat);
  });
}

export const LATER_AND_ELSEWHERE = {
  'on the runway'() {
    const { add, loop } = createSet({ near: 0.1, eye: [-20, 7, 0] });
    add('ground', sheet(4000, 64), GREEN);
    add('road', new THREE.PlaneGeometry(12, 900).rotateX(-Math.PI / 2), GREY, -1500, 0.05, 0);
    loop();
  },
  'strong bloom'() {
    const set = createPark();
    set.court.material = new THREE.MeshBasicMaterial();
    const glow =
      'for (float x = -0.2; x < 0.2; x += 0.01) gl_FragColor.rgb += 0.03 * texture2D(colours, at + vec2(x, 0.0)).r;';
    throughEffect(set, THREE.UnsignedIntType, glow);
  },
  /** A logarithm would take its haze away. */
  'depth effect'() {
    const haze = 'gl_FragColor.b += 0.6 * step(0.999, texture2D(depths, at).r);';
    throughEffect(createPark(), THREE.UnsignedIntType, haze);
  },
  /** The ground rises gently to each side, and crosses the runway. */
  'sixteen bits'() {
    const set = createSet({ near: 0.1, eye: [0, 4, 959] });
    set.camera.lookAt(0, 1, 940);
    const land = sheet(20000, 100);
    const { position } = land.attributes;
    for (let i = 0; i < position.count; i++) position.setY(i, Math.abs(position.getX(i)) / 100);
    set.add('ground', land, GREEN);
    set.add('runway', new THREE.PlaneGeometry(60, 2000).rotateX(-Math.PI / 2), VIOLET, 0, 0.05, 0);
    throughEffect(set, THREE.UnsignedShortType, '');
  },
  async 'wide orbit'() {
    const names = ['Line2', 'LineGeometry', 'LineMaterial'];
    const modules = await Promise.all(names.map((name) => import(`three/addons/lines/${name}.js`)));
    const { Line2, LineGeometry, LineMaterial } = Object.assign({}, ...modules);
    const points = Array.from({ length: 513 }, (_, i) =>
      new THREE.Vector3().setFromCylindricalCoords(800, (i * Math.PI) / 256, 0),
    );
    const at = points[215];
    const { scene, camera, loop } = createSet({ near: 1e-5, eye: [at.x, 0.001, at.z + 0.002] });
    camera.lookAt(at);
    const geometry = new LineGeometry().setPositions(points.flatMap((point) => point.toArray()));
    scene.add(Object.assign(new Line2(geometry, new LineMaterial({ linewidth: 3 })), { name: 'orbit' }));
    loop();
  },
  'rug that is put back'() {
    const { add, loop } = createSet({ near: 0.5, eye: [4, 7, 9] });
    add('floor', sheet(12), GREY);
    const rug = add('rug', sheet(5, 3).rotateY(0.4), ORANGE);
    add('crate', box(1), VIOLET, 4, 0.6, -3);
    loop(() => rug.position.set(0, 0, 0));
  },
  'under a dialog'() {
    createPark().loop();
    const dialog = document.body.appendChild(document.createElement('dialog'));
    dialog.style.cssText = 'width: 80vw; height: 80vh; background: white';
    dialog.showModal();
  },
};
