import {
  AlwaysDepth,
  Camera,
  Mesh,
  PlaneGeometry,
  ShaderMaterial,
  Vector2,
  WebGLRenderTarget,
  type ShaderMaterialParameters,
  type Texture,
} from 'three';
import nearestGlsl from '../../../shaders/library/adapters/nearest.frag.glsl?raw';
import remapGlsl from '../../../shaders/library/adapters/remap.frag.glsl?raw';
import { viewDistanceGLSL, type DepthRenderer } from '../lean.js';

const BLOCK = 16;
const STEPS_PER_OCTAVE = 4;
const NOTHING = 255;

/** Finds the nearest surface of a DepthRenderer's last frame, and writes that frame's depth as another near plane would. */
export class DepthRemapper {
  private readonly planes = new Vector2();
  private readonly depths = { value: null as Texture | null };
  private readonly nearestMaterial: ShaderMaterial;
  private readonly remapMaterial: ShaderMaterial;
  private readonly quad = new Mesh(new PlaneGeometry(2, 2));
  private readonly camera = new Camera();
  private readonly blocks = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  private bytes = new Uint8Array(0);

  constructor(readonly depth: DepthRenderer) {
    const material = (glsl: string, parameters: ShaderMaterialParameters) =>
      new ShaderMaterial({
        uniforms: { ...depth.uniforms, depths: this.depths, planes: { value: this.planes } },
        vertexShader: 'void main() { gl_Position = vec4(position, 1.0); }',
        fragmentShader: viewDistanceGLSL + glsl,
        precision: 'highp',
        ...parameters,
      });
    this.nearestMaterial = material(nearestGlsl, { defines: { BLOCK, STEPS_PER_OCTAVE }, depthTest: false });
    this.remapMaterial = material(remapGlsl, { depthFunc: AlwaysDepth, colorWrite: false });
    this.quad.frustumCulled = false;
  }

  /** A distance just short of all that is visible; `near` if nothing is. It waits for the GPU. */
  findNearest({ width, height }: WebGLRenderTarget, near: number): number {
    const [columns, rows] = [Math.ceil(width / BLOCK), Math.ceil(height / BLOCK)];
    this.blocks.setSize(columns, rows);
    if (this.bytes.length !== 4 * columns * rows) this.bytes = new Uint8Array(4 * columns * rows);
    this.planes.set(near, 0);
    this.draw(this.nearestMaterial, this.blocks);
    this.depth.renderer.readRenderTargetPixels(this.blocks, 0, 0, columns, rows, this.bytes);
    let least = NOTHING;
    for (let i = 0; i < this.bytes.length; i += 4) least = Math.min(least, this.bytes[i]);
    return least === NOTHING ? near : near * 2 ** (least / STEPS_PER_OCTAVE);
  }

  write(target: WebGLRenderTarget, near: number, far: number): void {
    this.planes.set(near, near / far);
    this.draw(this.remapMaterial, target);
  }

  dispose(): void {
    for (const each of [this.nearestMaterial, this.remapMaterial, this.quad.geometry, this.blocks])
      each.dispose();
  }

  private draw(material: ShaderMaterial, target: WebGLRenderTarget): void {
    const { renderer, depthTexture } = this.depth;
    const { autoClear } = renderer;
    this.depths.value = depthTexture;
    this.quad.material = material;
    renderer.autoClear = false;
    renderer.setRenderTarget(target);
    renderer.render(this.quad, this.camera);
    renderer.autoClear = autoClear;
  }
}
