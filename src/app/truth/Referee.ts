import type { Light, Mesh, PerspectiveCamera } from 'three';
import { keyOfFight, worstFights } from './Fight.js';
import type { DepthRenderer, PrecisionModel } from '../../library/lean.js';
import type { ShadowLight } from './ShadowLight.js';
import { measureRasteriser } from './measureRasteriser.js';
import { scoreOf, type Score } from './Score.js';
import { isSeeThrough } from './TriangleIdPass.js';
import { IdComparison, type Judgement, type PixelReport } from './IdComparison.js';
import { isWrong, Verdict, type Snapping } from './types.js';

export interface MeasureOptions {
  /** Stops the work, which then yields null. */
  readonly signal?: AbortSignal;
  /** Leaves out the fights and the shadows, for a frame that only serves to find flicker. */
  readonly isBrief?: boolean;
}

export interface InspectOptions extends MeasureOptions {
  /** Meshes to look through, since they show nothing at this pixel. The scene must not have moved since `setScene`. */
  readonly without?: readonly Mesh[];
}

/** Whether what lies behind glass has the worse verdict, and so decides the pixel. */
const isWorse = (behind: number, front: number) =>
  !isWrong(front) && (isWrong(behind) || (front === Verdict.right && behind !== Verdict.right));

/** One judgement from that of all the meshes and that of the solid ones, which has every fight between two of those. */
function throughGlass({ verdicts, winners, fights }: Judgement, solid: Judgement): Judgement {
  solid.verdicts.forEach((each, at) => {
    if (isWorse(each, verdicts[at])) verdicts[at] = each;
    winners[at] ||= solid.winners[at];
  });
  const merged = new Map([...fights, ...solid.fights].map((fight) => [keyOfFight(fight), fight]));
  return { verdicts, winners, fights: worstFights([...merged.values()]) };
}

/** Compares what strategies draw with what a perfect depth buffer would show on this rasteriser. */
export class Referee {
  readonly snapping: Snapping;
  private readonly allMeshes: IdComparison;
  /** A fight shows through glass, so where there is any the solid meshes are judged again without it. */
  private opaqueMeshes?: IdComparison;
  /** What the floodlight shines on. */
  private shadowCasters?: IdComparison;
  /** What is left when some meshes are looked through. */
  private remainingMeshes?: IdComparison;
  private surfaces: readonly Mesh[] = [];
  private hasGlass = false;
  private camera!: PerspectiveCamera;
  private width = 0;
  private height = 0;

  constructor(private readonly depth: DepthRenderer) {
    this.snapping = measureRasteriser(depth.renderer);
    this.allMeshes = new IdComparison(depth, this.snapping);
  }

  /** Takes a copy of the scene as it stands; `measure` and `inspect` work on that. `lights` shine on the user's content. */
  setScene(
    surfaces: readonly Mesh[],
    camera: PerspectiveCamera,
    width: number,
    height: number,
    lights: readonly Light[] = [],
  ): void {
    this.surfaces = [...surfaces];
    this.camera = camera;
    this.width = width;
    this.height = height;
    this.allMeshes.setScene(surfaces, camera, width, height, lights);
    const opaqueMeshes = surfaces.filter((mesh) => !isSeeThrough(mesh));
    this.hasGlass = opaqueMeshes.length < surfaces.length;
    if (this.hasGlass)
      (this.opaqueMeshes ??= new IdComparison(this.depth, this.snapping)).setScene(
        opaqueMeshes,
        camera,
        width,
        height,
        lights,
      );
  }

  async measure(
    strategies: readonly string[],
    { signal, isBrief }: MeasureOptions = {},
  ): Promise<Score[] | null> {
    const all = await this.allMeshes.measure(strategies, !isBrief, signal);
    const solid = this.hasGlass && (await this.opaqueMeshes?.measure(strategies, !isBrief, signal));
    const coverage = await this.allMeshes.coverage();
    if (!all || signal?.aborted) return null;
    return all.map((judgement, i) => {
      const { verdicts, winners, fights } = solid ? throughGlass(judgement, solid[i]) : judgement;
      return { ...scoreOf(verdicts, this.width, this.height, coverage), winners, fights };
    });
  }

  /** A Verdict for each pixel, on what lies behind some meshes. The scene must not have moved since `setScene`. */
  async verdictsBehind(meshes: readonly Mesh[], strategy: string): Promise<Uint8Array> {
    const comparison = (this.remainingMeshes ??= new IdComparison(this.depth, this.snapping));
    comparison.setScene(this.surfaces, this.camera, this.width, this.height, [], new Set(meshes));
    // With no signal, nothing stops it.
    const [{ verdicts }] = (await comparison.measure([strategy], false)) as Judgement[];
    return verdicts;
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

  /** The curve and format that a strategy has in this scene. */
  precisionOf(strategy: string): PrecisionModel | null {
    return this.allMeshes.precisionOf(strategy);
  }

  /** `x` and `y` count pixels from the lower left. */
  async inspect(
    strategy: string,
    x: number,
    y: number,
    { signal, without = [] }: InspectOptions = {},
  ): Promise<PixelReport | null> {
    if (without.length > 0) {
      const rest = this.surfaces.filter((mesh) => !without.includes(mesh));
      this.remainingMeshes ??= new IdComparison(this.depth, this.snapping);
      this.remainingMeshes.setScene(rest, this.camera, this.width, this.height);
      return this.remainingMeshes.inspect(strategy, x, y, signal);
    }
    const front = await this.allMeshes.inspect(strategy, x, y, signal);
    const behind = front && this.hasGlass && (await this.opaqueMeshes?.inspect(strategy, x, y, signal));
    return behind && isWorse(behind.verdict, front.verdict) ? behind : front;
  }
}
