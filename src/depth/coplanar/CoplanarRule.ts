import { EqualDepth, LessDepth, LessEqualDepth } from 'three';
import { DrawList, type Draw, type Tolerance } from '../draws/Draw.js';
import type { ShaderPatch } from '../shaders/ShaderPatch.js';
import type { DrawCall } from '../three/DrawCall.js';
import { lineKindOf, onSurface } from './lines.js';
import type { SurfaceDepths } from './SurfaceDepths.js';

/**
 * `coplanar: 'last'`, as a function from an object's draws to others. Objects come in a stable order, and each is
 * drawn twice: its depth, pushed back, and then its colour. A surface therefore shows unless another is nearer by
 * more than the tolerance, and the last of those in one plane covers the others. That orders an object's own
 * triangles too, and the tolerance does not grow with the number of layers.
 *
 * Each list that it returns holds until the next call.
 */
export class CoplanarRule {
  private readonly derived = new DrawList();

  /** `perPixel` is the technique's. */
  constructor(
    private readonly perPixel: ShaderPatch,
    private readonly tolerance: Tolerance,
    private readonly surfaces: Pick<SurfaceDepths, 'texture' | 'forget'>,
  ) {}

  /** `hasDepthAlready` says that the object's `depthOnly` draws have been submitted, with the rest of its run. */
  apply(draws: DrawList, { object, material }: DrawCall, hasDepthAlready: boolean): DrawList {
    const { depthFunc, depthWrite, transparent } = material;
    // Such a material follows a depth pre-pass of the user's, which has been pushed back, and so is no longer equal.
    if (depthFunc === EqualDepth) return this.colourOnly(draws);
    if (depthFunc !== LessEqualDepth && depthFunc !== LessDepth) return draws;

    const lineKind = lineKindOf(object, material);
    if (lineKind) {
      const line = this.derived.clear().add(onSurface(this.perPixel, lineKind));
      line.surfaces = { depths: this.surfaces.texture(), tolerance: this.tolerance };
      return this.derived;
    }

    if (!depthWrite) return draws;
    if (!transparent) this.surfaces.forget();
    return hasDepthAlready ? this.colourOnly(draws) : this.depthThenColour(draws);
  }

  depthOnly(draws: DrawList): DrawList {
    this.derived.clear();
    for (let i = 0; i < draws.length; i++) this.addDepth(draws.at(i));
    return this.derived;
  }

  private colourOnly(draws: DrawList): DrawList {
    this.derived.clear();
    for (let i = 0; i < draws.length; i++) this.addColour(draws.at(i));
    return this.derived;
  }

  private depthThenColour(draws: DrawList): DrawList {
    this.derived.clear();
    for (let i = 0; i < draws.length; i++) {
      this.addDepth(draws.at(i));
      this.addColour(draws.at(i));
    }
    return this.derived;
  }

  private addDepth(like: Readonly<Draw>): void {
    const draw = this.derived.addLike(like);
    draw.writes = 'depth';
    draw.pushBack = this.tolerance;
  }

  private addColour(like: Readonly<Draw>): void {
    const draw = this.derived.addLike(like);
    draw.writes = 'colour';
    draw.relaxesEqual = true;
  }
}
