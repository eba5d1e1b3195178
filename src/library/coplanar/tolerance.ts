import { Box3, Vector3, type Camera, type Material } from 'three';
import { storageOf, type DepthFormat } from '../precision/formats.js';
import { PrecisionModel } from '../precision/PrecisionModel.js';
import type { TrackedDrawable } from '../contacts/TrackedDrawable.js';
import { FLOAT32_ERROR } from '../contacts/PlacedShape.js';
import type { DrawContext } from '../draws/DrawContext.js';
import { pixelSizeOf } from '../Projection.js';
import type { DrawCall } from '../three/DrawCall.js';
import { WARNINGS } from '../warnings.js';
import type { Schedule } from './Schedule.js';
import type { CoplanarDraw } from './coplanarDraws.js';

/** Snapping moves a face by up to half a grid step along both axes, and the other face as far the other way. */
const TOLERANCE_IN_GRID_STEPS = 2;
/** For the rounding of two ways to the same depth, in steps of the buffer. */
const TOLERANCE_IN_STEPS: Record<DepthFormat, number> = { d16: 2, d24: 4, d32f: 8 };
/** Where a face's plane is not known, the eye is taken to be at least this share of the face's size away from it. */
const MIN_HEIGHT = 1 / 64;
/** A plane that is seen so nearly edge on as to need more than this share is a few pixels high. */
const MAX_RELATIVE_BIAS = 2 ** -7;
/** The buffer's steps are worth a warning once they come to more than the coarsest snapping does, in pixels. */
const COARSE_PIXELS = 1 / 8;

/** Two thin lines cover one pixel up to a pixel apart. In a plane that is tilted by 76°, that is four pixels of depth. */
const CROSSING_PIXELS = 4;

const box = new Box3();

/** How far apart in depth two lines may be at a pixel where they cross, at a distance of 1. */
export function crossingTolerance({ material, camera }: DrawCall, rows: number): number {
  const { isLineMaterial, worldUnits, linewidth } = material as Material & Record<string, unknown>;
  const width = isLineMaterial && !worldUnits ? Math.max(Number(linewidth), 1) : 1;
  return CROSSING_PIXELS * width * pixelSizeOf(camera, rows);
}

/**
 * How far apart the GPU may put two surfaces that lie in one plane, in one frame. It is the unit of our depth bias,
 * and the sum of three parts. The first two are the slope-scaled and the constant term of glPolygonOffset (OpenGL ES
 * 3.0, section 3.6.2), which does nothing for a shader that writes gl_FragDepth.
 */
export class Tolerance {
  /** As much as a surface's depth changes over so many pixels. */
  readonly pixels: number;
  /** So many steps of the depth buffer. */
  readonly steps: number;
  /** In the graph's space. */
  private readonly eye: Vector3;

  /** `snapping` is the spacing of the driver's grid, in pixels. */
  constructor(
    private readonly schedule: Schedule,
    private readonly context: DrawContext,
    private readonly camera: Camera,
    snapping: number,
  ) {
    this.pixels = TOLERANCE_IN_GRID_STEPS * snapping;
    this.steps = TOLERANCE_IN_STEPS[context.encoding.format];
    this.eye = new Vector3().setFromMatrixPosition(camera.matrixWorld).applyMatrix4(schedule.graph.fromWorld);
  }

  /**
   * A share of the distance. The GPU rounds the far corners of a large face by more than the buffer's step beside
   * the eye. Moving a plane away by a share of its distance moves it along its normal by that share of the eye's height.
   */
  relativeBiasFor({ item, batch }: CoplanarDraw): number {
    const size = batch?.size ?? item.faceSize;
    const height = batch?.plane
      ? Math.abs(batch.plane.distanceToPoint(this.eye))
      : Math.max(this.distanceTo(item.drawable), MIN_HEIGHT * size);
    return size > 0 ? Math.min((FLOAT32_ERROR * size) / height, MAX_RELATIVE_BIAS) : 0;
  }

  /** Says where the tolerance may cover a gap that would be sorted without it. `rows` is the viewport's height. */
  warn(biased: Iterable<TrackedDrawable>, rows: number): void {
    const { settings, encoding } = this.context;
    const { spec } = settings;
    if (encoding.projection.kind !== 'perspective') return;
    const model = new PrecisionModel(spec.strategy.curve(spec, encoding), storageOf(encoding.format));
    const pixelAt = (distance: number) => distance * pixelSizeOf(this.camera, rows);
    const stepsAt = (distance: number) => this.steps * (model.step(distance) ?? Infinity);
    const distanceOf = (drawable: TrackedDrawable) => Math.max(this.distanceTo(drawable), encoding.near);

    let furthest = encoding.near;
    for (const drawable of biased) furthest = Math.max(furthest, distanceOf(drawable));
    // `fitted` is far finer than its curve over the whole range.
    if (!spec.strategy.curveAround && stepsAt(furthest) > COARSE_PIXELS * pixelAt(furthest))
      settings.warn(WARNINGS.coplanarCoarse(spec.strategy.name));

    for (const { contact } of this.schedule.pairs) {
      if (contact.gap === Infinity) continue;
      const { object, diameter } = contact.a.isDisplacedByShader ? contact.a : contact.b;
      const distance = Math.max(distanceOf(contact.a), distanceOf(contact.b)) + diameter / 2;
      if (contact.gap < this.pixels * pixelAt(distance) + stepsAt(Math.min(distance, encoding.far / 2)))
        settings.warn(WARNINGS.coplanarDisplaced(object.name ? `"${object.name}"` : `A ${object.type}`));
    }
  }

  private distanceTo({ box: own }: TrackedDrawable): number {
    box.min.fromArray(own);
    box.max.fromArray(own, 3);
    return box.distanceToPoint(this.eye);
  }
}
