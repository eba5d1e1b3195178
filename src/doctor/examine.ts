import type { Object3D, PerspectiveCamera } from 'three';
import { Projection } from '../depth/Projection.js';
import { isLogarithmic, isReversed } from '../depth/three/hostDepth.js';
import { isRecentEnough } from '../depth/three/version.js';
import { median, type Fight } from '../precision/Fight.js';
import { SPACINGS, type DepthFormat } from '../precision/formats.js';
import { findContests, ifWidespread, type Contest, type Layers } from './findContests.js';
import { MOST_FIGHTS, type Diagnosis, type PageFight } from './protocol.js';
import type { RendererWatcher } from './RendererWatcher.js';
import { instanceOf, isLater, isLine, nameOf, offsetOf, radiusOf } from './sceneGraph.js';
import { drawOf, type SurfacePass } from './SurfacePass.js';

/** A fight, with what the page needs to mark it and to find it again. */
export interface Finding {
  readonly fight: PageFight;
  readonly objects: readonly [Object3D, Object3D];
  readonly pixels: number[];
  /** Whether pixels that only a turn changes were counted. */
  readonly countsTurns: boolean;
}

const FLOAT32_STEP = 2 ** -23;
/** A measured gap is a difference of float32 results, each rounded a few times. */
const NOISE_STEPS = 3;
/** Coordinates this many times larger than their distance from the eye come of an origin that is too far away. */
const FAR_ORIGIN = 30;
/** Rounding closes no wider gap than so many steps. Surfaces that change places across one are moving. */
const WIDEST_GAP = 8;
/** Of a fight's pixels, one instance must have this share to be named. */
const ONE_INSTANCE = 0.8;

/** The contests of a frame. A fight shows through glass, so with any, the opaque objects are examined by themselves too. */
export function contestsIn(pass: SurfacePass): {
  colours: Uint32Array;
  contests: Contest[];
  first: Uint32Array;
} {
  const colours = pass.draw({ fact: 'colour' });
  const all = findContests(pass, colours, false);
  const opaque = pass.hasBlended ? findContests(pass, colours, true) : [];
  const isRepeated = ({ objects }: Contest) => opaque.some((other) => isSamePair(other.objects, objects));
  const contests = [
    ...opaque,
    ...all.filter((contest) => contest.byAny.length === 0 || !isRepeated(contest)),
  ];
  return { colours, contests, first: all[0]?.layers.first ?? pass.draw({ fact: 'id' }) };
}

export const isSamePair = ([a, b]: readonly Object3D[], [c, d]: readonly Object3D[]) =>
  (a === c && b === d) || (a === d && b === c);

/** The distance and instance of both layers at each pixel, and how squarely the first faces the eye. */
function measure(pass: SurfacePass, { first, second, isOpaqueOnly }: Layers) {
  const floats = (fact: 'distance' | 'facing', only: Uint32Array) =>
    new Float32Array(pass.draw({ fact, only, isOpaqueOnly }).buffer);
  return {
    distances: [first, second].map((only) => floats('distance', only)),
    facings: [first, second].map((only) => floats('facing', only)),
    instances: [first, second].map((only) => pass.draw({ fact: 'instance', only, isOpaqueOnly })),
  };
}

function stepAt(distance: number, projection: Projection, format: DepthFormat): number {
  const { kind, offset, slope, log2Top, isReversed: reversed, windowSpan } = projection;
  if (reversed && format === 'd32f' && kind !== 'orthographic') return FLOAT32_STEP * distance;
  const spacing = (SPACINGS[format] || SPACINGS.d24) / Math.abs(windowSpan);
  if (kind === 'orthographic') return (2 * spacing) / Math.abs(slope);
  return log2Top ? (1 + distance) * log2Top * Math.LN2 * spacing : (2 * spacing * distance ** 2) / -offset;
}

function describe(
  pass: SurfacePass,
  contest: Contest,
  facts: ReturnType<typeof measure>,
  projection: Projection,
): Finding | null {
  const { distances, facings, instances } = facts;
  const byRounding = ifWidespread(contest.byRounding, contest, pass.width);
  const sample = byRounding.length > 0 ? byRounding : contest.byAny;
  const gap = median(
    sample.map(
      (at) => Math.abs(distances[1][at] - distances[0][at]) * Math.min(facings[0][at], facings[1][at]),
    ),
  );
  const distance = median(sample.map((at) => distances[0][at]));
  const step = stepAt(distance, projection, pass.pass.format);

  /** The layer in which an object lies at a pixel. Within one object, `side` tells its two surfaces apart. */
  const layerOf = (side: number, at: number) => {
    const isNearerFirst = distances[0][at] <= distances[1][at];
    if (contest.objects[0] === contest.objects[1]) return isNearerFirst ? side : 1 - side;
    return pass.objects[drawOf(contest.layers.first[at]) - 1] === contest.objects[side] ? 0 : 1;
  };
  const sides = contest.objects.map((object, side) => {
    const numbers = sample.map((at) => instances[layerOf(side, at)][at]);
    const usual = median(numbers);
    const isOne = numbers.filter((each) => each === usual).length >= ONE_INSTANCE * numbers.length;
    const instance = isOne ? instanceOf(object, usual) : null;
    const lead = median(
      sample.map((at) => distances[1 - layerOf(side, at)][at] - distances[layerOf(side, at)][at]),
    );
    return { object, lead, name: nameOf(object) + (instance === null ? '' : `[${instance}]`) };
  });

  const { scene, camera } = pass.pass;
  const offset = Math.max(...contest.objects.map((object) => offsetOf(object, camera)));
  const rounding = FLOAT32_STEP * Math.max(offset, Math.abs(distance));
  const noise = NOISE_STEPS * (rounding + FLOAT32_STEP * Math.max(...contest.objects.map(radiusOf)));
  // A line's pixel is not on the line, so its gap says only whether the buffer could have told the two apart.
  const isOnFace = contest.objects.some(isLine) && gap > step;
  let cause: Fight['cause'] = gap <= noise || isOnFace ? 'coplanar' : 'precision';
  if (
    gap <= noise &&
    gap > NOISE_STEPS * FLOAT32_STEP * FAR_ORIGIN * Math.abs(distance) &&
    offset > FAR_ORIGIN * Math.abs(distance)
  )
    cause = 'jitter';
  // A turn also moves snapped vertices, which on a coarse rasteriser closes real gaps. That is no fault of the page's.
  if (cause === 'precision' && (byRounding.length === 0 || gap > WIDEST_GAP * step)) return null;
  const pixels = cause !== 'precision' || gap < step ? contest.byAny : byRounding;

  // The one that should show comes first.
  sides.sort((a, b) =>
    cause === 'coplanar' ? (isLater(a.object, b.object, scene) ? -1 : 1) : b.lead - a.lead,
  );
  const fight = {
    objects: [sides[0].name, sides[1].name] as const,
    gap: cause === 'coplanar' ? 0 : gap,
    distance,
    cause,
    share: pixels.length / (pass.width * pass.height),
    step,
    rounding,
  };
  return { fight, objects: contest.objects, pixels, countsTurns: cause !== 'precision' };
}

/** The distances of all that shows, with or without a depth test, since a nearer plane would clip either. */
function rangeInView(pass: SurfacePass, first: Uint32Array): { nearest: number; farthest: number } {
  const tested = new Float32Array(pass.draw({ fact: 'distance', only: first }).buffer).filter(
    (_, at) => first[at],
  );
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

/** Finds a frame's fights, the largest first, and what is needed to choose their cures. */
export function examine(
  pass: SurfacePass,
  { renderer, otherViews }: RendererWatcher,
): { findings: Finding[]; diagnosis: Diagnosis } {
  const { camera } = pass.pass;
  const gl = renderer.getContext();
  const { contests, first } = contestsIn(pass);
  const projection = new Projection();
  const range = [...(gl.getParameter(gl.DEPTH_RANGE) as Float32Array)];
  projection.read(camera, {
    isReversed: isReversed(renderer),
    isLogarithmic: isLogarithmic(renderer),
    range,
  });

  const measured = new Map<Layers, ReturnType<typeof measure>>();
  const findings = contests
    .filter((contest) => ifWidespread(contest.byAny, contest, pass.width).length > 0)
    .flatMap((contest) => {
      const facts = measured.get(contest.layers) ?? measure(pass, contest.layers);
      measured.set(contest.layers, facts);
      return describe(pass, contest, facts, projection) ?? [];
    })
    .sort((a, b) => b.fight.share - a.fight.share)
    .slice(0, MOST_FIGHTS);

  const hasFields =
    projection.isAxial && typeof (camera as PerspectiveCamera).updateProjectionMatrix === 'function';
  const diagnosis: Diagnosis = {
    fights: findings.map(({ fight }) => fight),
    near: projection.near,
    far: Math.min(projection.far, Number.MAX_VALUE),
    ...rangeInView(pass, first),
    isPerspective: projection.kind !== 'orthographic',
    hasPlanes: hasFields && projection.log2Top === 0 && !pass.hasOwnLibrary,
    isLogarithmic: projection.log2Top > 0,
    library: pass.hasOwnLibrary ? 'in use' : isRecentEnough(renderer) ? 'possible' : 'too old',
    otherViews,
    skipped: [...pass.skipped].slice(0, MOST_FIGHTS).map(nameOf),
  };
  return { findings, diagnosis };
}

/** Each finding's share of the pixels now, or null if its two objects no longer meet in the picture. */
export function sharesNow(
  pass: SurfacePass,
  contests: readonly Contest[],
  findings: readonly Finding[],
): (number | null)[] {
  return findings.map(({ objects, countsTurns }) => {
    const own = contests.filter((contest) => isSamePair(contest.objects, objects));
    const counts = own.map(
      (contest) => ifWidespread(countsTurns ? contest.byAny : contest.byRounding, contest, pass.width).length,
    );
    return own.length > 0 ? Math.max(...counts) / (pass.width * pass.height) : null;
  });
}
