import {
  Mesh,
  PerspectiveCamera,
  PlaneGeometry,
  Scene,
  ShaderMaterial,
  WebGLRenderTarget,
  type WebGLRenderer,
} from 'three';
import fragmentShader from '../../../../shaders/app/page/lab/overdraw.frag.glsl?raw';
import { DepthRenderer, STRATEGIES } from '../../../library/lean.js';

export const LAYER_COUNTS = [1, 2, 4, 8];
/** Iterations of the fragment shader's loop. */
export const SHADER_WEIGHTS = { light: 1, medium: 8, heavy: 32 };

/** A timing repeats its frame until it has lasted this long, to get above the clock's resolution. */
const MIN_MS = 12;

/** Full-screen layers, drawn front to back: the case in which early-Z has most to give. */
export class OverdrawTest {
  readonly scene = new Scene();
  readonly camera = new PerspectiveCamera(60, 1, 0.1, 2e8);
  readonly material = new ShaderMaterial({
    vertexShader: 'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }',
    fragmentShader,
    uniforms: { weight: { value: 1 } },
    userData: { staysInBounds: true },
  });
  private readonly quad = new PlaneGeometry(2, 2);
  private readonly depth: DepthRenderer;
  private readonly target: WebGLRenderTarget;
  private readonly pixel = new Uint8Array(4);

  constructor(
    private readonly renderer: WebGLRenderer,
    width: number,
    height: number,
  ) {
    this.depth = new DepthRenderer(renderer, { strategies: STRATEGIES, strategy: 'reversed-float' });
    this.target = new WebGLRenderTarget(width, height, { depthBuffer: false });
    for (let i = 0; i < Math.max(...LAYER_COUNTS); i++) {
      const layer = new Mesh(this.quad, this.material);
      layer.position.z = -10 - i;
      layer.scale.setScalar(10 + i);
      this.scene.add(layer);
    }
  }

  /** Milliseconds for one frame, GPU included: the median of three timings. */
  time(strategy: string, layers: number, weight: number): number {
    const { renderer, depth, target } = this;
    this.scene.children.forEach((layer, i) => (layer.visible = i < layers));
    this.material.uniforms.weight.value = weight;
    depth.setStrategy(strategy);
    renderer.setRenderTarget(target);
    const run = (frames: number) => {
      const start = performance.now();
      for (let i = 0; i < frames; i++) depth.render(this.scene, this.camera);
      renderer.readRenderTargetPixels(target, 0, 0, 1, 1, this.pixel);
      return (performance.now() - start) / frames;
    };
    run(1);
    const first = run(1);
    const frames = Math.min(Math.ceil(MIN_MS / Math.max(first, 0.1)), 100);
    const times = [frames === 1 ? first : run(frames), run(frames), run(frames)];
    renderer.setRenderTarget(null);
    return times.sort((a, b) => a - b)[1];
  }

  dispose(): void {
    for (const owned of [this.depth, this.target, this.quad, this.material]) owned.dispose();
  }
}
