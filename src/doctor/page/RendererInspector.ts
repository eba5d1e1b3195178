import { Matrix4, type WebGLRenderer } from 'three';
import { DerivedMaterials } from '../../library/three/DerivedMaterials.js';
import { examine, type ViewFindings } from './examine.js';
import { NothingInView } from './findCandidates.js';
import { FrameRecorder, type Adjustment } from './FrameRecorder.js';
import type { PageGate } from './PageGate.js';
import { Snapshot } from './Snapshot.js';
import type { Picture } from './pictures.js';
import type { Perturbation } from './perturbations.js';
import type { PagePass } from './RecordedFrame.js';
import { StandInCanvas } from './StandInCanvas.js';
import { SurfacePass } from './SurfacePass.js';

/** Examines, and draws again, the last frame of one of a page's renderers. */
export class RendererInspector {
  readonly recorder: FrameRecorder;
  private readonly standIn: StandInCanvas;
  /** Kept while the page is held, so that its shaders are compiled once. */
  private derived: DerivedMaterials | null = null;

  constructor(
    readonly renderer: WebGLRenderer,
    gate: PageGate,
  ) {
    this.standIn = new StandInCanvas(renderer);
    this.recorder = new FrameRecorder(renderer, gate);
  }

  get materials(): DerivedMaterials {
    return (this.derived ??= new DerivedMaterials(this.renderer));
  }

  get size(): { width: number; height: number } {
    const gl = this.renderer.getContext();
    return { width: gl.drawingBufferWidth, height: gl.drawingBufferHeight };
  }

  /** It draws off screen. Null if nothing with a depth test is in view. */
  examine(view: PagePass, adjustments: readonly Adjustment[]): ViewFindings | null {
    const { recorder, standIn } = this;
    const pass = new SurfacePass(recorder, view, this.materials);
    try {
      return recorder.during(view, adjustments, () =>
        standIn.during(view.format, () => pass.use(() => examine(pass, recorder))),
      );
    } catch (error) {
      if (error instanceof NothingInView) return null;
      throw error;
    }
  }

  /** Draws the whole frame on the canvas, as the user sees it, and reads that. A perturbation is applied to each of its scenes. */
  picture(adjustments: readonly Adjustment[], perturbation?: Perturbation): Picture {
    const { renderer, recorder, size } = this;
    const perturbing: Adjustment = ({ camera, draws }) =>
      new Snapshot().set(recorder, {
        onSorted(items) {
          const sorted = renderer.sortObjects ? items : null;
          if (draws > 0)
            perturbation?.apply({ camera, sorted, height: size.height, forLines: new Matrix4() });
        },
      });
    recorder.replay([...adjustments, perturbing]);
    const gl = renderer.getContext();
    const pixels = new Uint32Array(size.width * size.height);
    const target = renderer.getRenderTarget();
    renderer.setRenderTarget(null);
    gl.readPixels(0, 0, size.width, size.height, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
    renderer.setRenderTarget(target);
    return { ...size, pixels };
  }

  /** When the page is let go. */
  freeMaterials(): void {
    this.derived?.dispose();
    this.derived = null;
  }
}
