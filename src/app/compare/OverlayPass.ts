import {
  Color,
  DataTexture,
  LinearSRGBColorSpace,
  Mesh,
  OrthographicCamera,
  PlaneGeometry,
  RedFormat,
  ShaderMaterial,
  type Texture,
} from 'three';
import errorsShader from '../../../shaders/app/compare/errors.frag.glsl?raw';
import vertexShader from '../../../shaders/app/compare/overlay.vert.glsl?raw';
import rampShader from '../../../shaders/app/compare/ramp.frag.glsl?raw';
import { viewDistanceGLSL, type DepthRenderer } from '../../library/lean.js';
import { FIRST_DECADE, LEGENDS, type Overlay } from './legends.js';
import type { Score } from '../truth/Score.js';

/** Paints an overlay on the pane that was just drawn. */
export class OverlayPass {
  private readonly source = { value: null as Texture | null };
  private readonly skyOpacity = { value: 1 };
  private readonly materials: Record<keyof typeof LEGENDS, ShaderMaterial>;
  private readonly quad = new Mesh(new PlaneGeometry(2, 2));
  private readonly camera = new OrthographicCamera();
  private readonly verdicts: { score: Score | undefined; texture: DataTexture }[] = [];

  constructor(private readonly depth: DepthRenderer) {
    const material = (overlay: keyof typeof LEGENDS, fragmentShader: string, defines = {}) => {
      // The shaders write screen colours, so these must not be converted.
      const colours = LEGENDS[overlay].entries.map(({ colour }) =>
        new Color().setStyle(colour, LinearSRGBColorSpace),
      );
      const uniforms = {
        ...depth.uniforms,
        source: this.source,
        skyOpacity: this.skyOpacity,
        colours: { value: colours },
      };
      return new ShaderMaterial({
        name: overlay,
        vertexShader,
        fragmentShader,
        defines,
        uniforms,
        depthTest: false,
        transparent: true,
      });
    };
    const ramp = viewDistanceGLSL + rampShader;
    this.materials = {
      depth: material('depth', ramp, { MEASURE: 'viewDistance', FIRST: FIRST_DECADE.depth }),
      precision: material('precision', ramp, { MEASURE: 'viewStep', FIRST: FIRST_DECADE.precision }),
      errors: material('errors', errorsShader),
    };
    this.quad.frustumCulled = false;
  }

  /** If what was drawn `isInFront` of an earlier picture, a ramp leaves that picture where nothing was drawn. */
  draw(overlay: Overlay, pane: number, score: Score | undefined, isInFront = false): void {
    if (overlay === 'none') return;
    this.skyOpacity.value = isInFront ? 0 : 1;
    const { renderer, depthTexture } = this.depth;
    this.source.value = overlay === 'errors' ? this.textureOf(pane, score) : depthTexture;
    this.quad.material = this.materials[overlay];
    renderer.autoClear = false;
    renderer.render(this.quad, this.camera);
    renderer.autoClear = true;
  }

  private textureOf(pane: number, score: Score | undefined): DataTexture {
    const cached = this.verdicts[pane];
    if (cached && cached.score === score) return cached.texture;
    cached?.texture.dispose();
    const texture = new DataTexture(
      score?.verdicts ?? new Uint8Array(1),
      score?.width,
      score?.height,
      RedFormat,
    );
    texture.needsUpdate = true;
    this.verdicts[pane] = { score, texture };
    return texture;
  }
}
