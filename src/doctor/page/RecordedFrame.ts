import type { Camera, Object3D, WebGLRenderer, WebGLRenderTarget } from 'three';
import type { DepthFormat } from '../../library/precision/formats.js';
import type { RenderState } from './RenderState.js';

/** One call of `render`, as the page made it. */
export interface PagePass {
  readonly scene: Object3D;
  readonly camera: Camera;
  readonly state: RenderState;
  /** What the page called: its renderer, or a DepthRenderer of its own. */
  readonly renderCaller: Pick<WebGLRenderer, 'render'>;
  /** What `renderBufferDirect` was meanwhile. */
  readonly drawHook: unknown;
  readonly format: DepthFormat;
  /** Its draws that test and write depth. 0 for an effect, an environment map or a pass with an override material. */
  readonly draws: number;
}

/** One call of `clear`, with BUFFER's bits. */
export interface PageClear {
  readonly buffers: number;
  readonly state: RenderState;
}

export const isPass = (step: PagePass | PageClear): step is PagePass => 'scene' in step;

const areaOf = ({ state: { currentViewport } }: PagePass) => currentViewport.z * currentViewport.w;

const isSameView = (a: PagePass, b: PagePass) =>
  a.scene === b.scene &&
  a.camera === b.camera &&
  a.state.viewport.equals(b.state.viewport) &&
  (!a.state.hasScissor || a.state.scissor.equals(b.state.scissor)) &&
  a.state.cameraKey === b.state.cameraKey;

const isSameSize = (a: WebGLRenderTarget, b: WebGLRenderTarget | null) =>
  a.width === b?.width && a.height === b.height;

/** All that a page asked of one renderer in one frame. */
export class RecordedFrame {
  readonly steps: (PagePass | PageClear)[] = [];
  /** Where another engine draws on the canvas too, as a map does: the depth range that it gave three.js. */
  hostDepthRange: number[] | null = null;

  /** Whether a pass rendered a scene into a texture from inside itself, as three.js's Reflector and Water do. */
  hasNestedView = false;

  /** `key` is the same for all that is drawn before the browser next shows the page. */
  constructor(readonly key: unknown) {}

  get passes(): PagePass[] {
    return this.steps.filter(isPass);
  }

  /** A frame that draws only into textures, as picking does, leaves the picture as it was. */
  get reachesCanvas(): boolean {
    return this.passes.some(({ state }) => state.target === null);
  }

  /**
   * The passes that the user sees as they are: those on the canvas, and those on their way to it through effects.
   * The first has the most draws for its size. Of equals that is the last drawn, since reflections come earlier.
   */
  get views(): PagePass[] {
    const solid = this.solidPasses.toSorted((a, b) => areaOf(a) * a.draws - areaOf(b) * b.draws).reverse();
    const shown = solid.filter(
      ({ scene, state: { target } }) =>
        !target ||
        target === solid[0].state.target ||
        (scene !== solid[0].scene && isSameSize(target, solid[0].state.target)),
    );
    return shown.filter((pass, i) => shown.findIndex((other) => isSameView(pass, other)) === i);
  }

  /** The scenes that are drawn only into textures. Where those show is not known. */
  get scenesInTextures(): number {
    const shown = new Set(this.views.map(({ scene }) => scene));
    return new Set(this.solidPasses.map(({ scene }) => scene).filter((scene) => !shown.has(scene))).size;
  }

  /** Other mirrors are drawn ahead of the picture, through a camera with an oblique near plane. */
  get hasMirror(): boolean {
    const isOblique = ({ projectionMatrix: { elements: e } }: Camera) =>
      e[15] === 0 && (e[2] !== 0 || e[6] !== 0);
    const { views } = this;
    return (
      this.hasNestedView || this.solidPasses.some((pass) => !views.includes(pass) && isOblique(pass.camera))
    );
  }

  private get solidPasses(): PagePass[] {
    return this.passes.filter((pass) => pass.draws > 0 && areaOf(pass) > 0);
  }
}
