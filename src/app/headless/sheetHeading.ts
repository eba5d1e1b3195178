import { distanceFrom } from '../camera/modelFraming.js';
import { isContentView } from '../camera/views.js';
import { formatDistance, formatSetting } from '../../common/units.js';
import { isAlone } from '../frame/SceneLayout.js';
import type { FrameDescription } from '../frame/FrameDescription.js';
import type { Engine } from '../frame/Engine.js';
import { distanceToContent } from '../state/contentState.js';
import type { State } from '../state/state.js';
import { BLUEPRINT_RADIUS } from '../world/blueprint/radius.js';

/** Across and up, from −1 to 1. One ray would not do: down a street it meets the hills. */
const RAY_PLACES = [-0.5, 0, 0.5];

/** How far the camera stands outside the bounds of a view's own model or tileset, as `--distance` counts; else 0. */
function distanceToBounds(engine: Engine, state: State): number {
  const content = engine.content.current;
  if (state.view === 'blueprint') return distanceFrom(BLUEPRINT_RADIUS, state.camera);
  return content && isContentView(state.view) ? distanceToContent(content, state) : 0;
}

/** To the subject, or else the median to what is in the picture. If that is all sky, the altitude. */
function distanceWords(engine: Engine, { state, panes }: FrameDescription): string {
  const toBounds = distanceToBounds(engine, state);
  if (toBounds > 0) return `${formatDistance(toBounds)} away`;
  if (isAlone(state, engine.content.current)) return 'from within its bounds';
  const distances = RAY_PLACES.flatMap((x) => RAY_PLACES.map((y) => engine.liveScene.picker.distanceAt(x, y)))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  if (distances.length === 0) return `altitude ${formatDistance(panes[0].sceneLayout.pose.altitude)}`;
  return `${formatDistance(distances[distances.length >> 1])} away`;
}

/** Such as `telescope · 205 km away · 0.01° lens · near 2.54 cm · far 100,000 km`. The live scene must be aimed at the frames. */
export function sheetHeading(
  engine: Engine,
  title: string,
  descriptions: readonly FrameDescription[],
): string {
  const [{ range, samples }] = descriptions[0].panes;
  const nears = new Set(
    descriptions.map(({ state, panes }) =>
      (state.near === 'auto' ? formatDistance : formatSetting)(panes[0].range.near),
    ),
  );
  // The camera's, since the live scene widens a lens that is too long for its subject.
  const lens = engine.liveScene.view.camera.fov.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  return [
    title,
    distanceWords(engine, descriptions[0]),
    `${lens}° lens`,
    `near ${[...nears].join(' / ')}`,
    `far ${formatSetting(range.far)}`,
    ...(samples > 0 ? [`${samples}× MSAA`] : []),
  ].join(' · ');
}
