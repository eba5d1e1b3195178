import type { Range } from '../../../library/lean.js';
import { clipToRange } from './pipeline.js';
import { box, type Scale } from './svg.js';

/** The lighthouse, in metres: its front and back along the view axis, and its top above the sea. */
export interface Tower extends Range {
  readonly height: number;
}

/** White and red in turn, as in the picture. */
const BANDS = 5;

/** The lighthouse from the side: its outline, and solid where the planes leave it. */
export function drawTower(tower: Range, planes: Range, x: Scale, top: number, ground: number): SVGElement[] {
  const kept = clipToRange(tower, planes);
  const outline = box('cut', x.at(tower.near), top, x.at(tower.far), ground);
  if (!kept) return [outline];
  const yOf = (band: number) => top + ((ground - top) * band) / BANDS;
  const bands = Array.from({ length: BANDS }, (_, i) =>
    box(i % 2 ? 'tower red' : 'tower', x.at(kept.near), yOf(i), x.at(kept.far), yOf(i + 1)),
  );
  return [outline, ...bands];
}

export function describeTower(tower: Range, near: number): string {
  if (near <= tower.near) return 'The lighthouse is whole.';
  // The eye sees a round wall only as far as its tangents, which touch it short of its axis.
  if (near < (2 * tower.near * tower.far) / (tower.near + tower.far))
    return 'Near slices the lighthouse open.';
  return near < tower.far
    ? 'The wall is gone, since its back faces away. A piece of the gallery is left.'
    : 'The lighthouse is gone.';
}
