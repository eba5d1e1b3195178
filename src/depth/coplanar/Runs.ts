import { LessDepth, LessEqualDepth, NoBlending, NormalBlending, type Material, type Object3D } from 'three';
import { isInUse } from '../three/callbacks.js';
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
 * twice for each object costs several times the draw. This follows three.js through the opaque list.
 */
export class Runs {
  /** Whether the draw that was last passed to `advance` is in a run. */
  isInRun = false;
  private next = 0;
  private end = 0;

  constructor(private readonly items: RenderItems) {}

  /** Whether more of the run is to come, with no callback before it. */
  get continues(): boolean {
    return this.isInRun && this.next < this.end;
  }

  /** Takes each draw in turn, and returns the run that it begins, if any. */
  advance(object: Object3D, material: Material, group: unknown): readonly Item[] {
    const { items } = this;
    const [opaque] = items.lists;
    // With transmissive materials, the list is drawn twice.
    if (this.next === opaque.length) this.next = this.end = 0;
    const start = this.next;
    const item = opaque[start] as Item | undefined;
    const isListed = item?.object === object && item.group === group && items.materialOf(item) === material;
    this.isInRun = false;
    if (!isListed) return NONE;
    this.next++;
    const isNew = start >= this.end;
    if (isNew) {
      this.end = start;
      while (this.end < opaque.length && isPlain(opaque[this.end].object, items.materialOf(opaque[this.end])))
        this.end++;
    }
    this.isInRun = start < this.end;
    return isNew ? opaque.slice(start, this.end) : NONE;
  }
}
