/* Pages that cannot be examined. */
import * as THREE from 'three';
import { box, createPark, createSet, GREY } from './set.js';

const canvas = () => document.body.appendChild(document.createElement('canvas'));

export const UNFIT = {
  'no canvas'() {
    throw new Error('the model is missing');
  },
  'flat canvas': () => canvas().getContext('2d').fillRect(0, 0, 9, 9),
  'never draws': () => createPark(),
  'nothing in view'() {
    const { add, loop } = createSet();
    add('behind', box(1), GREY, 900, 2600, 3000).frustumCulled = false;
    loop();
  },
  'raw WebGL': () => canvas().getContext('webgl2').clear(0x4000),
  async WebGPU() {
    const { WebGPURenderer } = await import('./three/build/three.webgpu.js');
    const renderer = await new WebGPURenderer({ canvas: canvas() }).init();
    renderer.render(new THREE.Scene(), new THREE.PerspectiveCamera());
  },
  worker() {
    const offscreen = canvas().transferControlToOffscreen();
    const source = new Blob(['onmessage = ({ data }) => data.getContext("webgl2").clear(0x4000)']);
    new Worker(URL.createObjectURL(source)).postMessage(offscreen, [offscreen]);
  },
  'dead frame': () =>
    document.body.append(Object.assign(document.createElement('iframe'), { src: 'refuses-frames' })),
  hangs() {
    createPark().draw();
    setTimeout(() => {
      for (;;);
    }, 300);
  },
  'loses its context'() {
    const { renderer, draw } = createPark();
    draw();
    renderer.forceContextLoss();
  },
  'broken shader'() {
    const { court, loop } = createPark();
    court.material = new THREE.ShaderMaterial({ fragmentShader: 'void main() { no such thing; }' });
    loop();
  },
};
