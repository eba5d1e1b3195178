import { EQUATOR_RADIUS } from '../ellipsoid.js';
import { octaveWeight, type Coordinates } from '../noise.js';
import type { SamplePoints } from './SamplePoints.js';
import { SLOPE } from './Valleys.js';
import { wave, waveNoise } from './waveNoise.js';

/*
 * Gullies that are finer than the map of valleys, with no simulation. Each octave cuts gullies down the slope that the octaves
 * before it have made, and so they branch. Flat ground, crests and valley floors have little slope, and stay smooth.
 */

interface Octave {
  readonly wavelength: number;
  /** Its height as a share of the local mountains, and as a share of the drop along one wavelength. */
  readonly ofMountains: number;
  readonly ofSlope: number;
}

const OCTAVES: readonly Octave[] = [
  { wavelength: 1150, ofMountains: 0.008, ofSlope: 0.13 },
  { wavelength: 600, ofMountains: 0, ofSlope: 0.18 },
  { wavelength: 290, ofMountains: 0, ofSlope: 0.14 },
  { wavelength: 140, ofMountains: 0, ofSlope: 0.1 },
  { wavelength: 66, ofMountains: 0, ofSlope: 0.07 },
  { wavelength: 32, ofMountains: 0, ofSlope: 0.05 },
];
/** With more, the gullies of neighbouring cells would not meet. */
const WAVES_PER_CELL = 0.9;
/** Loose rock slides at about this slope, so steeper ground cuts no deeper gullies. */
const REPOSE = 0.7;
/** For each metre of the local mountains: the slope under which the way downhill is in doubt, and gullies fade. */
const FLATNESS = 2.7e-5;
/** Dunes fill this share of a gully. */
const BURIED = 0.85;
/** With fewer samples to a wave, it would alias. */
const SAMPLES_PER_WAVE = 2.4;

const directionsOf = (points: SamplePoints) =>
  ['waveX', 'waveY', 'waveZ'].map((name) => points.field(name)) as unknown as Coordinates;

/** Cuts the gullies from `below` down to just above `above` into `relief`, along the slope that `slopeX` to `slopeZ` hold. */
export function cutGullies(points: SamplePoints, finest: number, below: number, above: number): void {
  const shortest = SAMPLES_PER_WAVE * finest;
  const [cosines, sines] = [points.field('cosine'), points.field('sine')];
  for (const octave of OCTAVES) {
    const { wavelength } = octave;
    if (wavelength > below || wavelength <= Math.max(above, shortest)) continue;
    findContours(points);
    waveNoise(points.coordinates('xyz'), WAVES_PER_CELL * wavelength, directionsOf(points), cosines, sines);
    addGullies(points, octave, octaveWeight(wavelength, shortest));
  }
}

/** Fills the waves' directions, which follow the contour lines, with `steepness` and `certainty`. */
function findContours(points: SamplePoints): void {
  const { x, y, z } = points;
  const [slopeX, slopeY, slopeZ] = SLOPE.map((name) => points.field(name));
  const [waveX, waveY, waveZ] = directionsOf(points);
  const [mountains, steepness, certainty] = [
    points.field('mountains'),
    points.field('steepness'),
    points.field('certainty'),
  ];
  for (let at = 0; at < x.length; at++) {
    const a = (y[at] * slopeZ[at] - z[at] * slopeY[at]) / EQUATOR_RADIUS;
    const b = (z[at] * slopeX[at] - x[at] * slopeZ[at]) / EQUATOR_RADIUS;
    const c = (x[at] * slopeY[at] - y[at] * slopeX[at]) / EQUATOR_RADIUS;
    const squared = a * a + b * b + c * c;
    const flat = FLATNESS * mountains[at];
    const scale = WAVES_PER_CELL / Math.sqrt(squared + 1e-12);
    waveX[at] = a * scale;
    waveY[at] = b * scale;
    waveZ[at] = c * scale;
    steepness[at] = Math.sqrt(squared / (1 + squared / (REPOSE * REPOSE)));
    certainty[at] = squared / (squared + flat * flat);
  }
}

function addGullies(
  points: SamplePoints,
  { wavelength, ofMountains, ofSlope }: Octave,
  weight: number,
): void {
  const [slopeX, slopeY, slopeZ] = SLOPE.map((name) => points.field(name));
  const [waveX, waveY, waveZ] = directionsOf(points);
  const [cosines, sines] = [points.field('cosine'), points.field('sine')];
  const [mountains, steepness] = [points.field('mountains'), points.field('steepness')];
  const relief = points.field('relief');
  const [certainty, dunes, drainage] = [
    points.field('certainty'),
    points.field('dunes'),
    points.field('drainage'),
  ];
  const drains = Math.min(Math.sqrt(wavelength / 3000), 0.55);
  for (let at = 0; at < relief.length; at++) {
    const cos = cosines[at];
    const sin = sines[at];
    const height =
      weight *
      certainty[at] *
      (1 - BURIED * dunes[at]) *
      (ofMountains * mountains[at] + ofSlope * wavelength * steepness[at]);
    // Nearly a triangle wave, with straight sides. Its crests are sharper than its valleys.
    const offCrest = Math.sqrt(sin * sin + 0.004);
    relief[at] += height * (cos * (1.08 - 0.5 * offCrest) + 0.2 * (0.62 - offCrest));
    // The slope that it leaves is that of a round wave. A sharp turn at the crest would crowd the next gullies into spikes.
    const side = (-5 * height * sin) / (WAVES_PER_CELL * wavelength);
    slopeX[at] += side * waveX[at];
    slopeY[at] += side * waveY[at];
    slopeZ[at] += side * waveZ[at];
    const floor = Math.max(-cos, 0);
    drainage[at] += weight * certainty[at] * drains * (floor * floor * floor - 0.2 - 0.25 * cos);
  }
}

/** Metres from crest to crest, and from trough to crest: ridges that show from orbit, and the ever smaller dunes that climb over them. */
const DUNES = [
  { wavelength: 3900, height: 130, wind: [0.7, -0.25, 0.66] },
  { wavelength: 820, height: 85, wind: [0.5, -0.6, 0.62] },
  { wavelength: 150, height: 19, wind: [0.15, -0.85, 0.5] },
  { wavelength: 23, height: 2.6, wind: [0.62, -0.7, 0.35] },
];

/** Adds dunes to `relief`, as far as the field `dunes` has them. Each has a long side to the wind, and a steep one. */
export function heapDunes(points: SamplePoints, finest: number): void {
  const [cosines, sines] = [points.field('cosine'), points.field('sine')];
  const [relief, dunes, crest] = [points.field('relief'), points.field('dunes'), points.field('duneCrest')];
  const [coordinates, directions] = [points.coordinates('yzx'), directionsOf(points)];
  for (const { wavelength, height, wind } of DUNES) {
    const amplitude = (height / 2) * octaveWeight(wavelength, SAMPLES_PER_WAVE * finest);
    if (amplitude <= 0) return;
    const tone = amplitude / (2.2 * height ** 0.72);
    // The wind veers, so that dunes bend, crowd together and spread out.
    directions.forEach((direction, axis) => {
      const [along, across] = [coordinates[axis], coordinates[(axis + 1) % 3]];
      for (let at = 0; at < direction.length; at++)
        direction[at] = 2 * wind[axis] + 0.7 * wave((along[at] + 0.6 * across[at]) / (23 * wavelength));
    });
    waveNoise(coordinates, 2 * wavelength, directions, cosines, sines);
    for (let at = 0; at < relief.length; at++) {
      const fromCrest = Math.sqrt(Math.max(1.002 - cosines[at], 0) / 2);
      relief[at] += dunes[at] * amplitude * (1.4 - 2 * fromCrest + 0.8 * sines[at] * fromCrest);
      crest[at] += dunes[at] * tone * (1.3 - 2 * fromCrest + 1.1 * sines[at] * fromCrest);
    }
  }
}
