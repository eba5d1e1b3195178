import { distanceFrom } from '../camera/modelFraming.js';
import { isContentView } from '../camera/views.js';
import { formatDistance, formatSetting } from '../../common/units.js';
import { isAlone } from '../frame/Setup.js';
import type { Shot } from '../frame/Shot.js';
import type { Stage } from '../frame/Stage.js';
import { distanceToContent } from '../state/contentState.js';
import type { State } from '../state/state.js';
import { BLUEPRINT_RADIUS } from '../world/blueprint/radius.js';

/** Across and up, from −1 to 1. One ray would not do: down a street it meets the hills. */
const RAY_PLACES = [-0.5, 0, 0.5];

/** How far the camera stands outside the bounds of a view's own model or tileset, as `--distance` counts; else 0. */
function distanceToBounds(stage: Stage, state: State): number {
  const content = stage.content.current;
  if (state.view === 'blueprint') return distanceFrom(BLUEPRINT_RADIUS, state.camera);
  return content && isContentView(state.view) ? distanceToContent(content, state) : 0;
}

/** To the subject, or else the median to what is in the picture. If that is all sky, the altitude. */
function distanceWords(stage: Stage, { state, panes }: Shot): string {
  const toBounds = distanceToBounds(stage, state);
  if (toBounds > 0) return `${formatDistance(toBounds)} away`;
  if (isAlone(state, stage.content.current)) return 'from within its bounds';
  const distances = RAY_PLACES.flatMap((x) => RAY_PLACES.map((y) => stage.rig.picker.distanceAt(x, y)))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  if (distances.length === 0) return `altitude ${formatDistance(panes[0].setup.pose.altitude)}`;
  return `${formatDistance(distances[distances.length >> 1])} away`;
}

/** Such as `telescope · 205 km away · 0.01° lens · near 2.54 cm · far 100,000 km`. The rig must be aimed at the shots. */
export function sheetHeading(stage: Stage, title: string, shots: readonly Shot[]): string {
  const [{ range, samples }] = shots[0].panes;
  const nears = new Set(
    shots.map(({ state, panes }) =>
      (state.near === 'auto' ? formatDistance : formatSetting)(panes[0].range.near),
    ),
  );
  // The camera's, since the rig widens a lens that is too long for its subject.
  const lens = stage.rig.view.camera.fov.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  return [
    title,
    distanceWords(stage, shots[0]),
    `${lens}° lens`,
    `near ${[...nears].join(' / ')}`,
    `far ${formatSetting(range.far)}`,
    ...(samples > 0 ? [`${samples}× MSAA`] : []),
  ].join(' · ');
}
