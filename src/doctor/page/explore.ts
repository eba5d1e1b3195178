import { Vector3 } from 'three';
import { DEGREE } from '../../common/maths.js';
import { SPACINGS } from '../../library/precision/formats.js';
import type { Vantage } from '../schema.js';
import { newFightsOf, type CanvasAnalysis } from './CanvasAnalysis.js';
import { closePlacesIn } from './closePlaces.js';
import type { ViewFindings } from './examine.js';
import { pairKey } from './findCandidates.js';
import type { RendererInspector } from './RendererInspector.js';
import { analyseFrom, vantageAt } from './vantages.js';

/** Multiples of the camera's distance. A depth step grows with the square, so at the last it is 250 times as coarse. */
const PULL_BACKS = [2, 4, 8, 16];
const TURNS = [45, 90, 135, 180, 225, 270, 315];
/** Heights, as multiples of the camera's distance. A flight simulator starts a few metres up, and flies at thousands. */
const CLIMBS = [4, 16, 64, 256];
/** Three halvings of a factor of two find where a fight begins to within a tenth. */
const HALVINGS = 3;
const MAX_CLOSE_PLACES = 6;
/** A close place is seen from where a step of depth is so many times its gap, and from at least so many times its width. */
const VISIT = { steps: 3, widths: 3 };

/** The cameras that need no search: round what the page looks at, above it, and over each place where surfaces lie close. */
function fixedVantages({ pass, pose, facts }: ViewFindings): Vantage[] {
  const [eye, target] = [new Vector3(...pose.position), new Vector3(...pose.target)];
  const up = new Vector3().copy(pass.camera.up).normalize();
  const fromTarget = eye.clone().sub(target);
  const round = TURNS.map((degrees) =>
    vantageAt(
      'round',
      fromTarget
        .clone()
        .applyAxisAngle(up, degrees * DEGREE)
        .add(target),
      target,
      degrees,
    ),
  );
  // An orthographic camera's steps are the same at any distance.
  if (!facts.isPerspective) return round;

  // From further off, the far plane would cut what is to be seen.
  const reach = facts.far / 2;
  const backwards = fromTarget.clone().projectOnPlane(up).normalize();
  const above = (point: Vector3, normal: Vector3, distance: number) =>
    backwards
      .clone()
      .projectOnPlane(normal)
      .multiplyScalar(1 / 2)
      .add(normal)
      .setLength(distance)
      .add(point);
  const climbs = CLIMBS.map((factor) => factor * fromTarget.length())
    .filter((distance) => distance < reach)
    .map((distance) => vantageAt('up', above(target, up, distance), target));
  const spacing = SPACINGS[facts.format] || SPACINGS.d24;
  const visits = closePlacesIn(pass.scene)
    .slice(0, MAX_CLOSE_PLACES)
    .map(({ point, normal, width, gap }) => {
      const fighting = Math.sqrt((VISIT.steps * gap * facts.near) / spacing);
      const side = normal.dot(eye.clone().sub(point)) < 0 ? normal.clone().negate() : normal;
      return vantageAt(
        'close',
        above(point, side, Math.min(Math.max(fighting, VISIT.widths * width), reach)),
        point,
      );
    });
  return [...round, ...climbs, ...visits];
}

/** Looks at a canvas's main view from other cameras. Returns those, and the analyses that show a pair not yet `found`. */
export function explore(inspector: RendererInspector, view: ViewFindings, found: ReadonlySet<string>) {
  const known = new Set(found);
  const analyses: CanvasAnalysis[] = [];
  const tried: Vantage[] = [];
  const [eye, target] = [new Vector3(...view.pose.position), new Vector3(...view.pose.target)];
  const lookFrom = (vantage: Vantage) => (tried.push(vantage), analyseFrom(inspector, view, vantage, known));
  const lookFromBack = (distance: number) =>
    lookFrom(vantageAt('back', eye.clone().sub(target).setLength(distance).add(target), target));
  const hasFights = (analysis: CanvasAnalysis) => newFightsOf(analysis).length > 0;
  function keep(analysis: CanvasAnalysis): void {
    if (!hasFights(analysis)) return;
    analyses.push(analysis);
    for (const { objects } of newFightsOf(analysis)) known.add(pairKey(objects));
  }

  for (const factor of view.facts.isPerspective ? PULL_BACKS : []) {
    const whole = factor * eye.distanceTo(target);
    const farthest = lookFromBack(whole);
    let [clean, fighting, first] = [whole / 2, whole, farthest];
    for (let i = 0; i < HALVINGS && hasFights(farthest); i++) {
      const distance = Math.sqrt(clean * fighting);
      const between = lookFromBack(distance);
      if (hasFights(between)) [fighting, first] = [distance, between];
      else clean = distance;
    }
    keep(first);
    // Other pairs may begin further back.
    if (first !== farthest) keep(lookFromBack(whole));
  }
  for (const vantage of fixedVantages(view)) keep(lookFrom(vantage));
  return { tried, analyses };
}
