import type { Object3D, PerspectiveCamera, WebGLRenderer } from 'three';
import { Projection } from '../depth/Projection.js';
import { isLogarithmic, isReversed } from '../depth/three/hostDepth.js';
import { isRecentEnough } from '../depth/three/version.js';
import { Crossings } from './Crossings.js';
import { describeFight, describeShaking, measure, type Finding, type Measures } from './describeFight.js';
import { findContests, pairKey, type Contest, type Layers } from './findContests.js';
import { findShaking, suspectsIn } from './findShaking.js';
import { MOST_FIGHTS, type Diagnosis } from './protocol.js';
import type { PassFinder } from './PassFinder.js';
import { nameOf, placeOf, SceneOrder } from './sceneGraph.js';
import { drawOf, type SurfacePass } from './SurfacePass.js';

/** The distances of all that shows, with or without a depth test, since a nearer plane would clip either. */
function rangeInView(
  pass: SurfacePass,
  first: Uint32Array,
  distances: Float32Array,
): { nearest: number; farthest: number } {
  const tested = distances.filter((_, at) => first[at]);
  // A quad that is placed on the screen has a w of 1, and no plane clips it.
  const overlaid = new Float32Array(pass.draw({ fact: 'distance', hasOverlays: true }).buffer).filter(
    (distance) => distance !== 0 && distance !== 1,
  );
  const [nearest, farthest] = [Math.min, Math.max].map((pick) =>
    [tested, overlaid].reduce(
      (all, list) => list.reduce((a, b) => (Number.isFinite(b) ? pick(a, b) : a), all),
      tested[0],
    ),
  );
  return { nearest, farthest };
}

function projectionOf({ pass: { camera } }: SurfacePass, renderer: WebGLRenderer): Projection {
  const gl = renderer.getContext();
  const projection = new Projection();
  const range = [...(gl.getParameter(gl.DEPTH_RANGE) as Float32Array)];
  projection.read(camera, {
    isReversed: isReversed(renderer),
    isLogarithmic: isLogarithmic(renderer),
    range,
  });
  return projection;
}

/** How many pixels each object shows in, or lies next behind another in. */
function areasOf({ objects }: SurfacePass, { first, second }: Layers): Map<Object3D, number> {
  const counts = new Uint32Array(objects.length + 1);
  first.forEach((id, at) => {
    counts[drawOf(id)]++;
    if (drawOf(second[at]) !== drawOf(id)) counts[drawOf(second[at])]++;
  });
  return new Map(objects.map((object, i) => [object, counts[i + 1]]));
}

/** Finds all of a frame's fights, the largest first, and what is needed to choose their cures. */
export function examine(
  pass: SurfacePass,
  finder: PassFinder,
): { findings: Finding[]; diagnosis: Diagnosis } {
  const { renderer } = finder;
  const { scene, camera } = pass.pass;
  const { contests, first, colours } = findContests(pass);
  const distances = new Float32Array(pass.draw({ fact: 'distance', only: first }).buffer);
  const projection = projectionOf(pass, renderer);
  const crossings = new Crossings(contests.values(), pass.width);
  const order = new SceneOrder(scene);

  const known = new Map<Layers, { measures: Measures; areas: Map<Object3D, number> }>();
  const describe = (contest: Contest) => {
    const { layers } = contest;
    const facts = known.get(layers) ?? { measures: measure(pass, layers), areas: areasOf(pass, layers) };
    known.set(layers, facts);
    return describeFight({ pass, projection, crossings, order, areas: facts.areas }, contest, facts.measures);
  };
  const fights = [...contests.values()]
    .filter((contest) => crossings.unlessCrossing(contest.byAny, contest).length > 0)
    .flatMap((contest) => describe(contest) ?? []);
  const suspects = suspectsIn(pass, { colours, first, distances });
  for (const { fight, objects } of fights)
    if (fight.cause === 'jitter') objects.forEach((object) => suspects.delete(object));
  const shaking = [...findShaking(pass, { colours, first }, new Set(suspects.keys()))].map(
    ([object, pixels]) => describeShaking(pass, object, suspects.get(object) as number, pixels),
  );
  const findings = [...fights, ...shaking].sort((a, b) => b.fight.share - a.fight.share);

  const hasFields =
    projection.isAxial && typeof (camera as PerspectiveCamera).updateProjectionMatrix === 'function';
  const diagnosis: Diagnosis = {
    fights: findings.slice(0, MOST_FIGHTS).map(({ fight, objects, isBuried }) => ({
      ...fight,
      toLower: isBuried ? placeOf(objects[1], scene) : null,
    })),
    pairs: findings.length,
    share: new Set(findings.flatMap(({ pixels }) => pixels)).size / (pass.width * pass.height),
    near: projection.near,
    far: Math.min(projection.far, Number.MAX_VALUE),
    ...rangeInView(pass, first, distances),
    isPerspective: projection.kind !== 'orthographic',
    hasPlanes: hasFields && projection.log2Top === 0 && !pass.hasOwnLibrary,
    isLogarithmic: projection.log2Top > 0,
    library: pass.hasOwnLibrary ? 'in use' : isRecentEnough(renderer) ? 'possible' : 'too old',
    views: finder.views.length,
    viewsLeft: finder.views.length - finder.chosen - 1,
    skipped: [...pass.skipped].slice(0, MOST_FIGHTS).map(nameOf),
  };
  return { findings, diagnosis };
}

/** Each finding's share of the pixels now, or null if its two objects no longer meet in the picture. */
export function sharesNow(
  pass: SurfacePass,
  frame: ReturnType<typeof findContests>,
  findings: readonly Finding[],
): (number | null)[] {
  const { contests } = frame;
  const crossings = new Crossings(contests.values(), pass.width);
  const listed = findings.slice(0, MOST_FIGHTS);
  const shaking = findShaking(
    pass,
    frame,
    new Set(listed.flatMap(({ objects }) => (objects.length === 1 ? objects : []))),
  );
  return listed.map(({ objects, fight }) => {
    if (objects.length === 1) return (shaking.get(objects[0])?.length ?? 0) / (pass.width * pass.height);
    const contest = contests.get(pairKey(objects));
    if (!contest) return null;
    const pixels = fight.cause === 'precision' ? contest.byRounding : contest.byAny;
    return crossings.unlessCrossing(pixels, contest).length / (pass.width * pass.height);
  });
}
