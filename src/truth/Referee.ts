import type { Mesh, PerspectiveCamera } from 'three';
import type { DepthRenderer } from '../depth/DepthRenderer.js';
import type { ShadowLight } from './ShadowLight.js';
import { measureRasteriser } from './measureRasteriser.js';
import { scoreOf, type Score } from './Score.js';
import { isSeeThrough } from './TriangleIdPass.js';
import { IdComparison, type PixelReport } from './IdComparison.js';
import { isWrong, Verdict, type Snapping } from './types.js';

export interface MeasureOptions {
  /** Stops the work, which then yields null. */
  readonly signal?: AbortSignal;
  readonly skipsShadows?: boolean;
}

/** Whether what lies behind glass has the worse verdict, and so decides the pixel. */
const isWorse = (behind: number, front: number) =>
  !isWrong(front) && (isWrong(behind) || (front === Verdict.right && behind !== Verdict.right));

/** Compares what strategies draw with what a perfect depth buffer would show on this rasteriser. */
export class Referee {
  readonly snapping: Snapping;
  private readonly allMeshes: IdComparison;
  /** A fight shows through glass, so where there is any the solid meshes are judged again without it. */
  private opaqueMeshes?: IdComparison;
  /** What the floodlight shines on. */
  private shadowCasters?: IdComparison;
  private hasGlass = false;
  private camera!: PerspectiveCamera;
  private width = 0;
  private height = 0;

  constructor(private readonly depth: DepthRenderer) {
    this.snapping = measureRasteriser(depth.renderer);
    this.allMeshes = new IdComparison(depth, this.snapping);
  }

  /** Takes a copy of the scene as it stands; `measure` and `inspect` work on that. */
  setScene(surfaces: readonly Mesh[], camera: PerspectiveCamera, width: number, height: number): void {
    this.camera = camera;
    this.width = width;
    this.height = height;
    this.allMeshes.setScene(surfaces, camera, width, height);
    const opaqueMeshes = surfaces.filter((mesh) => !isSeeThrough(mesh));
    this.hasGlass = opaqueMeshes.length < surfaces.length;
    if (this.hasGlass)
      (this.opaqueMeshes ??= new IdComparison(this.depth, this.snapping)).setScene(
        opaqueMeshes,
        camera,
        width,
        height,
      );
  }

  async measure(strategies: readonly string[], { signal }: MeasureOptions = {}): Promise<Score[] | null> {
    const allVerdicts = await this.allMeshes.measure(strategies, signal);
    const opaqueVerdicts = this.hasGlass && (await this.opaqueMeshes?.measure(strategies, signal));
    const coverage = await this.allMeshes.coverage();
    if (!allVerdicts || signal?.aborted) return null;
    return allVerdicts.map((verdicts, i) => {
      if (opaqueVerdicts)
        opaqueVerdicts[i].forEach((each, at) => isWorse(each, verdicts[at]) && (verdicts[at] = each));
      return scoreOf(verdicts, this.width, this.height, coverage);
    });
  }

  /** For each spec, the share of pixels that its shadow map lights or shades wrongly. */
  async measureShadows(
    lamp: ShadowLight,
    specs: readonly string[],
    { signal }: MeasureOptions = {},
  ): Promise<number[] | null> {
    const comparison = (this.shadowCasters ??= new IdComparison(this.depth, this.snapping));
    comparison.setScene(lamp.casters(), this.camera, this.width, this.height);
    const shares = new Map<string, number | null>();
    for (const spec of new Set(specs))
      shares.set(spec, signal?.aborted ? null : await comparison.measureShadow(lamp, spec, signal));
    return signal?.aborted ? null : specs.map((spec) => shares.get(spec) as number);
  }

  /** `x` and `y` count pixels from the lower left. */
  async inspect(
    strategy: string,
    x: number,
    y: number,
    { signal }: MeasureOptions = {},
  ): Promise<PixelReport | null> {
    const front = await this.allMeshes.inspect(strategy, x, y, signal);
    const behind = front && this.hasGlass && (await this.opaqueMeshes?.inspect(strategy, x, y, signal));
    return behind && isWorse(behind.verdict, front.verdict) ? behind : front;
  }
}
