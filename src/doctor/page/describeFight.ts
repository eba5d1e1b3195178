import type { Object3D } from 'three';
import { pixelSizeOf, type Projection } from '../../library/Projection.js';
import { isRecentred } from '../../library/jitter/isRecentred.js';
import { median } from '../../common/maths.js';
import { SPACINGS, type DepthFormat } from '../../library/precision/formats.js';
import type { Crossings } from './Crossings.js';
import type { FightCandidate, Layers } from './findCandidates.js';
import { describeJitter, largeNumbersOf } from './largeNumbers.js';
import { liftFor } from './liftFor.js';
import type { PageFight } from '../schema.js';
import { areDuplicates, instanceOf, isLine, radiusOf, type SceneIndex } from './sceneGraph.js';
import { drawOf, type SurfacePass } from './SurfacePass.js';

/** A fight, with what the page needs to mark it, to cure it and to find it again. */
export interface DetectedFight {
  readonly fight: Omit<PageFight, 'view' | 'members' | 'vantage'>;
  /** The one that should show, and then the other. One that shakes by itself has no other. */
  readonly objects: readonly Object3D[];
  readonly pixels: number[];
  /** All the pixels in which the two lie close behind one another. A cure may change those, but not one that shows a hidden edge. */
  readonly overlap: number[];
  /** Whether the same one shows however the camera moves. */
  readonly isSteady: boolean;
}

/** What is known of the whole frame. */
export interface FrameFacts {
  readonly pass: SurfacePass;
  readonly projection: Projection;
  readonly crossings: Crossings;
  readonly index: SceneIndex;
  /** How many pixels each object shows in, or lies next behind another in. */
  readonly areas: ReadonlyMap<Object3D, number>;
}

const FLOAT32_STEP = 2 ** -23;
/** A measured gap is a difference of float32 results, each rounded a few times. */
const NOISE_STEPS = 3;
/** Coordinates this many times larger than their distance from the eye come of an origin that is too far away. */
const FAR_ORIGIN = 30;
/** From this many times, float32 rounds by a tenth of a pixel, and may have closed a real gap altogether. */
const REMOTE_ORIGIN = 1000;
/** Rounding closes no wider gap than so many steps. Surfaces that change places across one are moving. */
const WIDEST_GAP = 8;
/** Of a fight's pixels, one instance must have this share to be named. */
const ONE_INSTANCE = 0.8;
/** Of two lines or two faces in one plane, movement must change this share of the contested pixels, or they do not flicker. */
const MIN_MOVING = 0.05;
/** Surfaces within so many pixels' width of one another, or so many times their usual gap, are close. */
const CLOSE_PIXELS = 2;
/** An object with this share of its area on another lies within it, as a rug does on a floor. */
const WITHIN = 0.85;

/** The distance and instance of both layers at each pixel, their normals, and how squarely each faces the eye. */
export function measure(pass: SurfacePass, { first, second, through }: Layers) {
  const floats = (fact: 'distance' | 'facing', only: Uint32Array) =>
    new Float32Array(pass.draw({ fact, only, ...through }).buffer);
  return {
    normals: [first, second].map((only) => pass.draw({ fact: 'normal', only, ...through })),
    distances: [first, second].map((only) => floats('distance', only)),
    facings: [first, second].map((only) => floats('facing', only)),
    instances: [first, second].map((only) => pass.draw({ fact: 'instance', only, ...through })),
  };
}
export type Measures = ReturnType<typeof measure>;

function stepAt(distance: number, projection: Projection, format: DepthFormat): number {
  const { kind, offset, slope, log2Top, isReversed, windowSpan } = projection;
  if (isReversed && format === 'd32f' && kind !== 'orthographic') return FLOAT32_STEP * distance;
  const spacing = (SPACINGS[format] || SPACINGS.d24) / Math.abs(windowSpan);
  if (kind === 'orthographic') return (2 * spacing) / Math.abs(slope);
  return log2Top ? (1 + distance) * log2Top * Math.LN2 * spacing : (2 * spacing * distance ** 2) / -offset;
}

function causeOf(
  { objects }: FightCandidate,
  {
    gap,
    distance,
    step,
    pixelSize,
    magnitude,
  }: Record<'gap' | 'distance' | 'step' | 'pixelSize' | 'magnitude', number>,
): PageFight['cause'] {
  const noiseAt = (size: number) => NOISE_STEPS * FLOAT32_STEP * size;
  if (gap > noiseAt(Math.max(magnitude, distance) + Math.max(...objects.map(radiusOf))))
    // A line's pixel is not on the line, so a gap of under a pixel does not even tell which is in front.
    return objects.some(isLine) && (gap > step || gap < pixelSize) ? 'coplanar' : 'precision';
  const isRough = magnitude > FAR_ORIGIN * distance && gap > noiseAt(FAR_ORIGIN * distance);
  // A buffer whose step is coarser than float32's would lose the gap from any origin.
  if (isRough && gap > noiseAt(magnitude) && step > noiseAt(magnitude)) return 'precision';
  return isRough || magnitude > REMOTE_ORIGIN * distance ? 'jitter' : 'coplanar';
}

/** Each object's name, with its instance, and how far it is in front of the other. */
function sidesOf(
  { pass, index }: FrameFacts,
  candidate: FightCandidate,
  { distances, instances }: Measures,
  sample: number[],
) {
  /** The layer in which an object lies at a pixel. Within one object, `side` tells its two surfaces apart. */
  const layerOf = (side: number, at: number) => {
    const isNearerFirst = distances[0][at] <= distances[1][at];
    if (candidate.objects[0] === candidate.objects[1]) return isNearerFirst ? side : 1 - side;
    return pass.objects[drawOf(candidate.layers.first[at]) - 1] === candidate.objects[side] ? 0 : 1;
  };
  return candidate.objects.map((object, side) => {
    const numbers = sample.map((at) => instances[layerOf(side, at)][at]);
    const usual = median(numbers);
    const isOne = numbers.filter((each) => each === usual).length >= ONE_INSTANCE * numbers.length;
    const instance = isOne ? instanceOf(object, usual) : null;
    const lead = median(
      sample.map((at) => distances[1 - layerOf(side, at)][at] - distances[layerOf(side, at)][at]),
    );
    return { object, lead, name: index.nameOf(object) + (instance === null ? '' : `[${instance}]`) };
  });
}

/** Null if the candidate is no fight after all. */
export function describeFight(
  frame: FrameFacts,
  candidate: FightCandidate,
  measures: Measures,
): DetectedFight | null {
  const { pass, projection, crossings, index, areas } = frame;
  const { distances, facings } = measures;
  const byRounding = crossings.unlessCrossing(candidate.byRounding, candidate);
  const sample = candidate.byAny;
  const gapAt = (at: number) =>
    Math.abs(distances[1][at] - distances[0][at]) * Math.min(facings[0][at], facings[1][at]);
  const gap = median(sample.map(gapAt));
  const distance = median(sample.map((at) => distances[0][at]));
  const step = stepAt(distance, projection, pass.pass.format);
  const { camera } = pass.pass;
  // A recentred object's large numbers cancel exactly. Whether it still shakes is measured, by findShaking.
  const magnitudeOf = (object: Object3D) => (isRecentred(object) ? 0 : largeNumbersOf(object, camera).size);
  const [leastPrecise] = candidate.objects.toSorted((a, b) => magnitudeOf(b) - magnitudeOf(a));
  const magnitude = magnitudeOf(leastPrecise);
  // An orthographic camera may stand among what it shows, so the size of its view is the better measure.
  const scale =
    projection.kind === 'orthographic' ? Math.max(Math.abs(distance), projection.height) : distance;
  const pixelSize = pixelSizeOf(camera, pass.height) * (projection.kind === 'orthographic' ? 1 : distance);
  const cause = causeOf(candidate, { gap, distance: scale, step, pixelSize, magnitude });
  // A turn also moves snapped vertices, which on a coarse rasteriser closes real gaps. That is no fault of the page's.
  if (cause === 'precision' && (byRounding.length === 0 || gap > WIDEST_GAP * step)) return null;
  const pixels = cause !== 'precision' || gap < step ? candidate.byAny : byRounding;

  const sides = sidesOf(frame, candidate, measures, sample);
  sides.sort((a, b) => (cause === 'coplanar' ? index.compare(b.object, a.object) : b.lead - a.lead));
  const [later, earlier] = sides.map(({ object }) => object);
  const isWithin = (object: Object3D) => candidate.overlap.length >= WITHIN * (areas.get(object) ?? Infinity);
  const isBuried =
    cause === 'coplanar' &&
    !isLine(later) &&
    (isLine(earlier) || (later.renderOrder === earlier.renderOrder && isWithin(earlier) && !isWithin(later)));
  if (isBuried) sides.reverse();
  const [upper, lower] = sides.map(({ object }) => object);
  const isDuplicate = cause === 'coplanar' && areDuplicates(upper, lower);
  // A line has no normal, so the face's normal is used.
  const normals = sample.map(
    (at) => measures.normals[isLine(pass.objects[drawOf(candidate.layers.first[at]) - 1]) ? 1 : 0][at],
  );
  const fight = {
    objects: sides.map(({ name }) => name),
    gap: cause === 'coplanar' ? 0 : gap,
    distance,
    cause,
    share: pixels.length / (pass.width * pass.height),
    step,
    jitter: cause === 'jitter' ? describeJitter(leastPrecise, distance, camera, pass.height) : null,
    // The library draws lines last, whatever their order.
    isBuried: isBuried && !isLine(earlier),
    isDuplicate,
    lift: upper === lower ? null : liftFor(upper, normals, { pass, distance, step }),
  };
  const isSteady =
    cause === 'coplanar' &&
    !isDuplicate &&
    isLine(upper) === isLine(lower) &&
    candidate.byMovement < MIN_MOVING * sample.length;
  const reach = Math.max(
    WIDEST_GAP * step,
    CLOSE_PIXELS * Math.max(pixelSize, gap, pixelSize * (fight.jitter?.pixels ?? 0)),
  );
  const overlap = candidate.overlap.filter((at) => gapAt(at) <= reach);
  return { fight, objects: [upper, lower], pixels, overlap, isSteady };
}

/** For an object that shakes with no second surface. `distance` is that of its nearest pixel. */
export function describeShaking(
  { pass, index }: Pick<FrameFacts, 'pass' | 'index'>,
  object: Object3D,
  distance: number,
  pixels: number[],
): DetectedFight {
  const fight = {
    objects: [index.nameOf(object)],
    gap: 0,
    distance,
    cause: 'jitter',
    share: pixels.length / (pass.width * pass.height),
    step: 0,
    jitter: describeJitter(object, distance, pass.pass.camera, pass.height),
    isBuried: false,
    isDuplicate: false,
    lift: null,
  } as const;
  return { fight, objects: [object], pixels, overlap: pixels, isSteady: false };
}
