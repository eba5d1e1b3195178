import {
  AlwaysDepth,
  BufferAttribute,
  BufferGeometry,
  FramebufferTexture,
  GLSL3,
  Mesh,
  NoBlending,
  OrthographicCamera,
  RawShaderMaterial,
  Vector4,
  type Camera,
  type Texture,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import colourShader from '../../shaders/depth/copy.frag.glsl?raw';
import depthShader from '../../shaders/depth/copyDepth.frag.glsl?raw';
import vertexShader from '../../shaders/depth/copy.vert.glsl?raw';
import { viewDistanceGLSL, type DepthDecoder } from './DepthDecoder.js';

const viewportScratch = new Vector4();
const wholeScratch = new Vector4();

/** Moves pixels, unchanged, between the user's destination and the off-screen target. */
export class Copier {
  private readonly uniforms = {
    colours: { value: null as Texture | null },
    depths: { value: null as Texture | null },
    projection: { value: new Vector4() },
  };
  private readonly colourOnly: RawShaderMaterial;
  private readonly withDepth: RawShaderMaterial;
  private readonly mesh = new Mesh(new BufferGeometry());
  private readonly camera = new OrthographicCamera();
  private snapshot: FramebufferTexture | null = null;

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly render: WebGLRenderer['render'],
    decoder: DepthDecoder,
  ) {
    const shared = { vertexShader, glslVersion: GLSL3, blending: NoBlending, name: 'planet-depth copy' };
    this.colourOnly = new RawShaderMaterial({
      ...shared,
      uniforms: this.uniforms,
      fragmentShader: `${colourShader}void main() { copyColour(); }`,
      depthTest: false,
    });
    this.withDepth = new RawShaderMaterial({
      ...shared,
      uniforms: { ...this.uniforms, ...decoder.uniforms },
      fragmentShader: colourShader + viewDistanceGLSL + depthShader,
      depthFunc: AlwaysDepth,
    });
    const corners = new Float32Array([-1, -1, 0, 3, -1, 0, -1, 3, 0]);
    this.mesh.geometry.setAttribute('position', new BufferAttribute(corners, 3));
    this.mesh.frustumCulled = false;
  }

  /** What the current destination holds, as a texture that `copy` can draw elsewhere. */
  currentColours(): Texture {
    const destination = this.renderer.getRenderTarget();
    if (destination) return destination.texture;
    const { width, height } = this.renderer.domElement;
    if (this.snapshot?.image.width !== width || this.snapshot.image.height !== height) {
      this.snapshot?.dispose();
      this.snapshot = new FramebufferTexture(width, height);
    }
    this.renderer.copyFramebufferToTexture(this.snapshot);
    return this.snapshot;
  }

  /** Fills the current target with `source`, and with the depths that stock three.js would have written. */
  copyWithDepth(source: WebGLRenderTarget, camera: Camera): void {
    const e = camera.projectionMatrix.elements;
    this.uniforms.depths.value = source.depthTexture;
    this.uniforms.projection.value.set(-e[10], e[14], -e[11], e[15]);
    this.copy(source.texture, this.withDepth);
  }

  /** Fills the current target, within its scissor, with `colours`. */
  copy(colours: Texture, material = this.colourOnly): void {
    const { renderer } = this;
    const { autoClear } = renderer;
    const { autoReset } = renderer.info;
    const { width, height } = renderer.getRenderTarget() ?? renderer.domElement;
    this.uniforms.colours.value = colours;
    this.mesh.material = material;
    renderer.autoClear = renderer.info.autoReset = false;
    renderer.getCurrentViewport(viewportScratch);
    renderer.state.viewport(wholeScratch.set(0, 0, width, height));
    this.render.call(renderer, this.mesh, this.camera);
    renderer.state.viewport(viewportScratch);
    renderer.autoClear = autoClear;
    renderer.info.autoReset = autoReset;
  }

  dispose(): void {
    this.colourOnly.dispose();
    this.withDepth.dispose();
    this.mesh.geometry.dispose();
    this.snapshot?.dispose();
  }
}
