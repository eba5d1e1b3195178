import { transfer } from 'comlink';
import type { Coverage } from '../Score.js';
import { CutOutFragments } from './CutOutFragments.js';
import { findFightingPixels, type ContestedPixel } from './findFightingPixels.js';
import { listFights } from './listFights.js';
import { ProjectedTriangle } from './ProjectedTriangle.js';
import { ReferenceRasteriser } from './ReferenceRasteriser.js';
import { ShadowTruth, type LampView } from './ShadowTruth.js';
import { TruthScene } from './TruthScene.js';
import {
  Verdict,
  Winner,
  type ComparedContest,
  type FightingPixels,
  type IdPicture,
  type LocatedFight,
  type PixelFacts,
  type TriangleFilter,
  type TruthGeometry,
  type TruthObject,
  type TruthView,
} from '../types.js';

/** Until `resolve`: wrong, unless the rasteriser gave the pixel to the other side of a nearby edge. */
const AT_EDGE = 5;
/** No rounding carries a triangle this many pixels beyond its edges. */
const FAR_OUTSIDE = 0.5;
/** A row crosses the same triangles as the row before, so this many are kept set up. A power of two. */
const CACHED_TRIANGLES = 2048;

/** A first reading of a picture, and what is needed to finish it. */
export interface Classification {
  readonly verdicts: Uint8Array;
  /** A Winner for each pixel. */
  readonly winners: Uint8Array;
  /** The triangles that lost a pixel which should be theirs, ascending. */
  readonly hiddenTriangles: Uint32Array;
}

/** Says where a picture of triangle ids differs from what a perfect depth buffer would show. */
export class PixelClassifier {
  private readonly geometries = new Map<number, TruthGeometry>();
  private scene!: TruthScene;
  private ids: Uint32Array = new Uint32Array();
  private tied: Uint32Array = new Uint32Array();
  private cutOuts: CutOutFragments | null = null;
  private shadows: ShadowTruth | null = null;
  private nearestTriangles: ProjectedTriangle[] = [];
  private drawnTriangles: ProjectedTriangle[] = [];

  /** Geometries given before are kept for as long as each new scene still uses them. `rasterise` must follow. */
  setScene(added: TruthGeometry[], objects: TruthObject[], view: TruthView): void {
    const { geometries } = this;
    const used = new Set(objects.map((object) => object.geometry));
    for (const key of geometries.keys()) if (!used.has(key)) geometries.delete(key);
    for (const geometry of added) geometries.set(geometry.key, geometry);
    this.scene = new TruthScene(objects, geometries, view);
    this.nearestTriangles = new Array<ProjectedTriangle>(CACHED_TRIANGLES);
    this.drawnTriangles = new Array<ProjectedTriangle>(CACHED_TRIANGLES);
    this.shadows = this.cutOuts = null;
  }

  /**
   * For a scene with cut-outs. Takes a picture of solid fragments: first of the whole scene, and then of each layer that
   * this has returned, until it returns null.
   */
  peelCutOuts(ids: Uint32Array): TriangleFilter | null {
    if (this.cutOuts) this.cutOuts.addSolid(ids);
    else this.cutOuts = new CutOutFragments(this.scene, ids);
    const layer = this.cutOuts.nextLayer();
    return layer && transfer(layer, [layer.owners.buffer]);
  }

  /** Returns the nearest triangle at each pixel. */
  rasterise(): Coverage & { nearest: Uint32Array } {
    const { scene } = this;
    const window = { x: 0, y: 0, ...scene.view };
    const { ids, tied, contentPixels } = new ReferenceRasteriser(scene, window, {
      isSolid: this.cutOuts?.isSolid,
    });
    this.ids = ids;
    this.tied = tied;
    return { nearest: ids, coverage: contentPixels / ids.length, isEmpty: !ids.some(Boolean) };
  }

  classify(picture: IdPicture): Classification {
    const { ids, tied, cutOuts } = this;
    const verdicts = new Uint8Array(ids.length);
    const winners = new Uint8Array(ids.length);
    const hiddenTriangles = new Set<number>();
    for (let at = 0, last = 0; at < ids.length; at++) {
      const isUnknown = cutOuts?.isUnknownAt(at);
      if (picture.ids[at] === ids[at] && !tied[at] && !isUnknown) continue;
      const verdict = (verdicts[at] = isUnknown ? Verdict.undecidable : this.verdictAt(at, picture));
      if (verdict === Verdict.coplanar) winners[at] = this.winnerAt(at, picture.ids[at]);
      if ((verdict === Verdict.wrongOrder || verdict === AT_EDGE) && ids[at] !== last)
        hiddenTriangles.add((last = ids[at]));
    }
    hiddenTriangles.delete(0);
    return transfer({ verdicts, winners, hiddenTriangles: Uint32Array.from(hiddenTriangles).sort() }, [
      verdicts.buffer,
      winners.buffer,
    ]);
  }

  /**
   * `drawnAlone` is the picture again, with each hidden triangle alone at its pixels. If it shows there it was
   * out-sorted. If it does not it was clipped, or, at an edge, perhaps never covered that pixel.
   */
  resolve(verdicts: Uint8Array, drawnAlone: Uint32Array): Uint8Array {
    const { ids } = this;
    const { width } = this.scene.view;
    const doubtful: number[] = [];
    for (let at = 0; at < ids.length; at++) {
      if (verdicts[at] === AT_EDGE && !drawnAlone[at]) doubtful.push(at);
      else if (verdicts[at] === AT_EDGE || verdicts[at] === Verdict.wrongOrder)
        verdicts[at] = drawnAlone[at] || !ids[at] ? Verdict.wrongOrder : Verdict.missing;
    }
    // Snapping makes no holes, so an edge pixel next to a missing one is missing too.
    const around = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
    const inHole = doubtful.map((at) => around.some((step) => verdicts[at + step] === Verdict.missing));
    doubtful.forEach((at, i) => (verdicts[at] = inHole[i] ? Verdict.missing : Verdict.undecidable));
    return transfer(verdicts, [verdicts.buffer]);
  }

  /** The pairs of surfaces behind a picture's final verdicts. A missing surface fights with no other. */
  findFightingPixels(picture: IdPicture, verdicts: Uint8Array): FightingPixels[] {
    return findFightingPixels(verdicts.length, (at) =>
      verdicts[at] === Verdict.coplanar || verdicts[at] === Verdict.wrongOrder
        ? this.contestAt(at, picture)
        : null,
    );
  }

  listFights(picture: IdPicture, contests: readonly ComparedContest[]): LocatedFight[] {
    return listFights(contests, this.ids.length, (at) => this.contestAt(at, picture) as ContestedPixel);
  }

  /** `shown` is 1 where the GPU lit the nearest triangle and 2 where it shaded it. Returns the share of pixels that are wrong. */
  judgeShadow(lamp: LampView, shown: Uint32Array): number {
    const { scene, ids } = this;
    this.shadows ??= new ShadowTruth(
      new TruthScene(lamp.objects, this.geometries, lamp.view),
      lamp,
      ids,
      (at) => {
        const distance =
          1 / this.triangleOf(ids[at], this.nearestTriangles).inverseDistance(this.xOf(at), this.yOf(at));
        return [
          (distance * this.xOf(at)) / scene.focalX,
          (distance * this.yOf(at)) / scene.focalY,
          -distance,
        ];
      },
    );
    return this.shadows.countWrong(shown) / ids.length;
  }

  /** `picture` is null if it has the pixel right. */
  explain(column: number, row: number, picture: IdPicture | null): PixelFacts {
    const { scene } = this;
    const at = row * scene.view.width + column;
    const nearest = this.ids[at];
    const drawn = picture?.ids[at] ?? nearest;
    const pixel = { x: column, y: row, width: 1, height: 1 };
    const behind = { without: nearest, isSolid: this.cutOuts?.isSolid };
    const other = drawn === nearest ? new ReferenceRasteriser(scene, pixel, behind).ids[0] : drawn;
    const distanceOf = (id: number) =>
      id ? 1 / new ProjectedTriangle(scene).set(id).inverseDistance(this.xOf(at), this.yOf(at)) : Infinity;
    const distance = distanceOf(nearest);
    const gap = nearest ? Math.abs(distanceOf(other) - distance) : Infinity;
    const nameOf = (id: number) => (id ? new ProjectedTriangle(scene).set(id).name : null);
    const isWithinTolerance = picture !== null && this.contestAt(at, picture)?.cause === 'tolerance';
    const coplanar = this.tied[at] !== 0 && !isWithinTolerance;
    return { nearest: nameOf(nearest), other: nameOf(other), distance, gap, coplanar, isWithinTolerance };
  }

  private verdictAt(at: number, picture: IdPicture): number {
    const id = picture.ids[at];
    const nearest = this.ids[at];
    const { laterWins } = this.scene.view;
    if (id === nearest) return laterWins ? Verdict.right : Verdict.coplanar;
    const x = this.xOf(at);
    const y = this.yOf(at);
    const truth = nearest ? this.triangleOf(nearest, this.nearestTriangles) : null;
    if (id) {
      const drawn = this.triangleOf(id, this.drawnTriangles);
      // Neither wrote depth, so the order of drawing decided, as it would with a perfect buffer.
      if (truth?.isSeeThrough && drawn.isSeeThrough) return Verdict.right;
      if (truth && this.tied[at] && truth.isCoplanarWith(drawn, x, y)) {
        if (!laterWins) return Verdict.coplanar;
        if (drawn.isLaterThan(truth)) return Verdict.right;
        return truth.isNearEdge(x, y) ? AT_EDGE : Verdict.wrongOrder;
      }
      // That it was drawn proves that it covers the pixel, wherever the snapping was thought to fall.
      if (!truth || drawn.inverseDistance(x, y) >= truth.inverseDistance(x, y))
        return drawn.inset(x, y) < -FAR_OUTSIDE ? Verdict.wrongOrder : Verdict.right;
      if (truth.isCoplanarWith(drawn, x, y) || truth.joins(drawn, x, y)) return Verdict.right;
      // Snapping is no excuse for what this very rasteriser draws right.
      if (!this.isRightSwitchedOff(at, picture) && drawn.rasterised(x, y, 1) >= truth.rasterised(x, y, -1))
        return Verdict.undecidable;
    }
    return truth?.isNearEdge(x, y) ? AT_EDGE : Verdict.wrongOrder;
  }

  private isRightSwitchedOff(at: number, { switchedOff }: IdPicture): boolean {
    const id = switchedOff?.[at];
    return !!id && (id === this.ids[at] || id === this.tied[at]);
  }

  private winnerAt(at: number, id: number): number {
    const drawn = this.triangleOf(id, this.drawnTriangles);
    const isLater = (rival: number) => this.triangleOf(rival, this.nearestTriangles).isLaterThan(drawn);
    return isLater(this.ids[at]) || isLater(this.tied[at]) ? Winner.earlier : Winner.later;
  }

  /** For a pixel that is not right. Null unless there are two surfaces to it. */
  private contestAt(at: number, picture: IdPicture): ContestedPixel | null {
    const { ids, tied } = this;
    const id = picture.ids[at] === ids[at] ? tied[at] : picture.ids[at];
    if (!ids[at] || !id) return null;
    const nearest = this.triangleOf(ids[at], this.nearestTriangles);
    const other = this.triangleOf(id, this.drawnTriangles);
    const [x, y] = [this.xOf(at), this.yOf(at)];
    let cause: FightingPixels['cause'] = 'precision';
    if (id === tied[at] || (tied[at] && nearest.isCoplanarWith(other, x, y))) cause = 'coplanar';
    else if (other.isLaterThan(nearest) && this.isRightSwitchedOff(at, picture)) cause = 'tolerance';
    return { nearest, other, x, y, cause };
  }

  private triangleOf(id: number, cache: ProjectedTriangle[]): ProjectedTriangle {
    return (cache[id & (CACHED_TRIANGLES - 1)] ??= new ProjectedTriangle(this.scene)).set(id);
  }

  private xOf(at: number): number {
    const { width } = this.scene.view;
    return (at % width) + 0.5 - width / 2;
  }

  private yOf(at: number): number {
    const { width, height } = this.scene.view;
    return Math.floor(at / width) + 0.5 - height / 2;
  }
}
