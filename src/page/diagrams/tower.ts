import type { Range } from '../../precision/curves.js';
import { clipToRange } from '../../precision/pipeline.js';
import { formatDistance } from '../../precision/units.js';
import { box, type Scale } from './svg.js';

/** In the drawing's units. */
const STOREY = 9;

/** A tower from the side: its outline, and solid where the planes leave it. */
export function drawTower(tower: Range, planes: Range, x: Scale, top: number, ground: number): SVGElement[] {
  const kept = clipToRange(tower, planes);
  const marks = [box('cut', x.at(tower.near), top, x.at(tower.far), ground)];
  if (!kept) return marks;
  const [left, right] = [x.at(kept.near), x.at(kept.far)];
  marks.push(box('tower', left, top, right, ground));
  for (let y = top + STOREY / 2; y + STOREY < ground; y += STOREY)
    marks.push(box('window', left, y, right, y + STOREY / 3));
  return marks;
}

export function describeTower(tower: Range, planes: Range): string {
  const kept = clipToRange(tower, planes);
  if (!kept) return 'The tower is clipped away.';
  if (kept.near > tower.near) return `Near cuts ${formatDistance(kept.near - tower.near)} into the tower.`;
  return kept.far < tower.far ? 'Far cuts the back off the tower.' : 'The tower is whole.';
}
