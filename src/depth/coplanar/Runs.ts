import { LessDepth, LessEqualDepth, NoBlending, NormalBlending, type Material, type Object3D } from 'three';
import { isInUse } from '../three/callbacks.js';
import type { DrawCall } from '../three/DrawCall.js';
import type { Item, RenderItems } from '../three/RenderItems.js';
import { lineKindOf } from './lines.js';

/** Whether nothing can tell that its depth was drawn early, or that it was hidden by a later object. */
function isPlain(object: Object3D, material: Material): boolean {
  const { depthTest, depthWrite, depthFunc, colorWrite, stencilWrite, blending, transparent } = material;
  return (
    depthTest &&
    depthWrite &&
    colorWrite &&
    !(stencilWrite || transparent) &&
    (depthFunc === LessEqualDepth || depthFunc === LessDepth) &&
    (blending === NormalBlending || blending === NoBlending) &&
    !(isInUse(object.onBeforeRender) || isInUse(object.onAfterRender) || isInUse(material.onBeforeRender)) &&
    !lineKindOf(object, material)
  );
}

const NONE: readonly Item[] = [];

/**
 * Plain opaque objects that follow one another. Such a run has all its depth drawn first, since changing the masks
 * twice for each object costs several times the draw.
 */
export class Runs {
  /** Whether the call that was last passed to `advance` is in a run. */
  isInRun = false;
  /** Whether more of that run is to come, with no callback before it. */
  continues = false;
  /** The index of the first opaque item after the latest run. */
  private end = 0;

  constructor(private readonly items: RenderItems) {}

  /** Takes each of three.js's calls in turn, and returns the run that it begins, if any. */
  advance(call: DrawCall): readonly Item[] {
    const index = this.items.followOpaque(call);
    this.isInRun = this.continues = false;
    if (index === null) return NONE;
    const isNew = index === 0 || index >= this.end;
    if (isNew) this.end = this.endOfRunFrom(index);
    this.isInRun = index < this.end;
    this.continues = index + 1 < this.end;
    return isNew ? this.items.opaque.slice(index, this.end) : NONE;
  }

  private endOfRunFrom(start: number): number {
    const { items } = this;
    const { opaque } = items;
    let end = start;
    while (end < opaque.length && isPlain(opaque[end].object, items.materialOf(opaque[end]))) end++;
    return end;
  }
}
