import { Vector3 } from 'three';
import { clamp, hash, mix, smoothstep } from '../../common/maths.js';
import { CITY_ORIGIN } from '../city/CityLayout.js';
import { EQUATOR_RADIUS, upAt } from '../ellipsoid.js';
import { addNoise, addOctaves, octaveWeight, type Coordinates } from '../noise.js';
import type { BuiltNode } from '../streaming/parts.js';
import type { Clearing } from './Clearing.js';
import { anyBetween, SamplePoints, STRIDE } from './SamplePoints.js';
import { TileGrid, type TileAddress } from './TileGrid.js';
import { tileMesh } from './tileMesh.js';

const CLOUD_HEIGHT = 4800;
const THICKEST = 0.2;
/** Metres by which the top of a cloud rises for each unit of cloudiness. It is only lit so: the mesh is flat. */
const RELIEF = 3500;
const LAST_LEVEL = 11;
const TEXELS = 128;
const CELLS = 16;
/** At a wider spacing, whole weather systems fall between two knots. */
const SMOOTH_WEATHER_SPACING = 12000;
/** Under this cloudiness, billows cannot make a cloud. */
const CLEAR = -0.35;
/** Each octave of billows is a third steeper than the last. This makes it look gentler instead, so the large heaps lead. */
const SMALLER_HEAP_SHADE = 0.72;
/** Close up, the small heaps are all that is in view, so they keep this much. */
const LEAST_HEAP_SHADE = 0.38;
/** A heap with fewer samples across it would be shaded as a crinkle. */
const SAMPLES_PER_HEAP = 8;

/** Storms along the two mid-latitude belts, each twisting the weather around itself. */
const STORMS = Array.from({ length: 12 }, (_, i) => {
  const side = i % 2 ? 1 : -1;
  const place = {
    latitude: side * (42 + 16 * hash(i, 7)),
    longitude: 30 * i - 62 + 14 * hash(i, 8),
    altitude: 0,
  };
  return { centre: upAt(place, new Vector3()), twist: -side * (2.5 + 2.5 * hash(i, 9)) };
});
/** A storm reaches to where one less the cosine of the angle from its centre is this: about 1,500 km. */
const STORM_REACH = 0.03;
const northOfCity = (degrees: number) =>
  upAt({ ...CITY_ORIGIN, latitude: CITY_ORIGIN.latitude + degrees }, new Vector3()).multiplyScalar(
    EQUATOR_RADIUS,
  );
/** The telescopes look through a gap in the clouds just off the city's shore. */
const TELESCOPE_GAP = northOfCity(-0.02);
const HILLS = northOfCity(0.3);

/** The fields that hold each point's place as the storms have twisted it. */
const TWISTED = ['twistedX', 'twistedY', 'twistedZ'] as const;
const twistedOf = (points: SamplePoints) =>
  TWISTED.map((name) => points.field(name)) as unknown as Coordinates;

const point = new Vector3();

/** Fills `cloudiness`, which is positive where there is cloud, and `tops`, a smoother form of it for the light to fall on. */
function findCloudiness(points: SamplePoints, clearing: Clearing | null): Float64Array {
  const { spacing } = points;
  const knots = spacing < SMOOTH_WEATHER_SPACING ? points.knots : null;
  const broadAbove = knots ? points.broadAbove : 0;
  const bands = { size: 85000, finest: Math.max(spacing, 9000), gain: 0.62 };
  const coarse = knots ?? points;
  findWeather(coarse);
  addOctaves(twistedOf(coarse), bands, coarse.field('bands').fill(0), Infinity, broadAbove);
  if (knots) {
    const hasFineBands = broadAbove > bands.finest;
    points.interpolate('cloudiness', 'bands', ...(hasFineBands ? TWISTED : []));
    if (hasFineBands) addOctaves(twistedOf(points), bands, points.field('bands'), broadAbove);
  }
  const cloudiness = points.field('cloudiness');
  addScaled(cloudiness, points.field('bands'), 0.34);
  points.field('tops').set(cloudiness);
  if (anyBetween(cloudiness, CLEAR, Infinity)) {
    findBillows(points);
    heapUp(points);
  }
  if (clearing) {
    const distances = clearing.distancesOf(points);
    for (let at = 0; at < cloudiness.length; at++) cloudiness[at] -= 0.8 * clearing.clearSkyAt(distances[at]);
  }
  return cloudiness;
}

/** Fills the twisted places, and `cloudiness` with weather systems. */
function findWeather(points: SamplePoints): void {
  const [x, y, z] = twistedOf(points);
  x.set(points.x);
  y.set(points.y);
  z.set(points.z);
  const storms = points.field('storms').fill(0);
  for (const storm of STORMS) addStorm(points, storm, storms);
  const warp = points.field('warp').fill(0);
  addNoise(
    [y.map((value) => value + 2.25 * EQUATOR_RADIUS), z, x],
    4 / EQUATOR_RADIUS,
    0.11 * EQUATOR_RADIUS,
    warp,
  );
  // Systems are longer from west to east than from pole to pole.
  const warped = [x.slice(), y.slice(), z.map((value) => 1.7 * value)] as const;
  warped.forEach((axis, i) => addScaled(axis, warp, i === 1 ? -1 : 1));
  const systems = points.field('systems').fill(0);
  addOctaves(
    warped,
    { size: 0.33 * EQUATOR_RADIUS, finest: Math.max(points.spacing, 9e4), gain: 0.68 },
    systems,
  );
  applyClimate(points, systems, storms);
}

function addStorm(
  points: SamplePoints,
  { centre, twist }: (typeof STORMS)[number],
  storms: Float64Array,
): void {
  const { x, y, z } = points;
  const twisted = twistedOf(points);
  for (let at = 0; at < storms.length; at++) {
    const apart = 1 - (x[at] * centre.x + y[at] * centre.y + z[at] * centre.z) / EQUATOR_RADIUS;
    if (apart > STORM_REACH) continue;
    const strength = (1 - Math.sqrt(Math.max(apart, 0) / STORM_REACH)) ** 3;
    point.set(twisted[0][at], twisted[1][at], twisted[2][at]).applyAxisAngle(centre, twist * strength);
    twisted[0][at] = point.x;
    twisted[1][at] = point.y;
    twisted[2][at] = point.z;
    storms[at] += strength;
  }
}

function applyClimate(points: SamplePoints, systems: Float64Array, storms: Float64Array): void {
  const { x, y, z } = points;
  const cloudiness = points.field('cloudiness');
  for (let at = 0; at < cloudiness.length; at++) {
    // Cloudy on the equator and in the storm belts, clear over the subtropics.
    const latitude = Math.abs(z[at]) / EQUATOR_RADIUS;
    const belts = 0.14 * smoothstep(0.22, 0.05, latitude) + 0.3 * smoothstep(0.52, 0.8, latitude) - 0.27;
    const fromCity = point.set(x[at], y[at], z[at]).distanceTo(TELESCOPE_GAP);
    const fair = smoothstep(1.1e6, 2e5, fromCity);
    // Fair-weather clouds gather over the hills behind the city.
    const local = 0.22 * smoothstep(70000, 25000, point.distanceTo(HILLS)) - smoothstep(9000, 4000, fromCity);
    cloudiness[at] =
      mix(0.8 * systems[at] + belts + 0.3 * storms[at], 0.35 * systems[at] - 0.3, fair) + local;
  }
}

function addScaled(sums: Float64Array, values: Float64Array, scale: number): void {
  for (let at = 0; at < sums.length; at++) sums[at] += scale * values[at];
}

/**
 * Fills `billows` with round heaps that have creases between them, from about −0.5 to 0.5. `litBillows` is the same
 * as light shows it: light soaks through small heaps, and leaves them little shade of their own.
 */
function findBillows(points: SamplePoints): void {
  points.field('billows').fill(0);
  points.field('litBillows').fill(0);
  let shade = 1;
  for (let size = 7000, amplitude = 1; size > points.spacing; size /= 2.4, amplitude *= 0.56) {
    // Each octave is smooth until it is folded, so it too may come from the knots.
    const octave = points.fractal('octave', { size, finest: size / 2, gain: 0 }, 'yzx');
    const resolved = Math.min(size / (SAMPLES_PER_HEAP * points.spacing), 1);
    addFolded(points, octave, amplitude * octaveWeight(size, points.spacing), shade * resolved);
    shade = Math.max(shade * SMALLER_HEAP_SHADE, LEAST_HEAP_SHADE);
  }
}

function addFolded(points: SamplePoints, octave: Float64Array, amplitude: number, shade: number): void {
  const billows = points.field('billows');
  const litBillows = points.field('litBillows');
  for (let at = 0; at < billows.length; at++) {
    const folded = amplitude * (1.9 * Math.sqrt(octave[at] * octave[at] + 0.004) - 0.55);
    billows[at] += folded;
    litBillows[at] += shade * folded;
  }
}

function heapUp(points: SamplePoints): void {
  const cloudiness = points.field('cloudiness');
  const tops = points.field('tops');
  const billows = points.field('billows');
  const litBillows = points.field('litBillows');
  for (let at = 0; at < cloudiness.length; at++) {
    const amount = cloudiness[at];
    if (amount < CLEAR) continue;
    // Even the thickest overcast stays thin enough for its creases to open into gaps.
    const limited = amount > 0 ? THICKEST * Math.tanh(amount / THICKEST) : amount;
    const height = mix(0.14, 0.32, smoothstep(-0.25, 0.1, amount));
    cloudiness[at] = limited + height * billows[at];
    tops[at] = limited + height * litBillows[at];
  }
}

/** The cover, the thickness, and the lean of the top along the tile's axes. */
function cloudTexels(points: SamplePoints, texelSize: number): Uint8ClampedArray {
  const { side, spacing } = points;
  const cloudiness = points.field('cloudiness');
  const tops = points.field('tops');
  const texels = new Uint8ClampedArray(4 * (side - 2) ** 2);
  // Unresolved small clouds thin out into a veil.
  const softness = clamp(spacing / 150000, 0, 0.2);
  // From afar the heaps are lost between the samples, but it is their bright crowns that show.
  const unseenHeaps = 0.2 * smoothstep(0, 4000, spacing);
  // Coarse samples average slopes away, so they are steepened again.
  const steepness = (64 * RELIEF * Math.min(1 + spacing / 5000, 6)) / (2 * texelSize);
  for (let j = 1, out = 0; j < side - 1; j++) {
    for (let at = j * side + 1; at < (j + 1) * side - 1; at++, out += 4) {
      texels[out] = 250 * smoothstep(-0.4 * softness, 0.1 + softness, cloudiness[at]);
      texels[out + 1] = 255 * 2.2 * (cloudiness[at] + unseenHeaps);
      texels[out + 2] = 128 - steepness * (tops[at + 1] - tops[at - 1]);
      texels[out + 3] = 128 - steepness * (tops[at + side] - tops[at - side]);
    }
  }
  return texels;
}

/** Whether finer tiles would find no cloud. It goes by the samples that a draft has too, so that the two agree. */
function staysClear(points: SamplePoints, cloudiness: Float64Array, cells: number): boolean {
  const step = points.knots ? STRIDE : 1;
  if (points.spacing >= 2000) return false;
  for (let j = 0; j <= cells; j += step) {
    for (let i = 0; i <= cells; i += step) if (cloudiness[points.indexOf(i, j)] >= CLEAR) return false;
  }
  return true;
}

/** One tile of the cloud shell. Only cells that hold some cloud get triangles. A draft has a sixteenth of the samples. */
export function buildCloudTile(address: TileAddress, clearing: Clearing | null, isDraft: boolean): BuiltNode {
  const grid = new TileGrid(address, isDraft ? TEXELS / STRIDE : TEXELS);
  const points = SamplePoints.over(grid, grid.size / TEXELS);
  const cloudiness = findCloudiness(points, clearing);
  const texels = cloudTexels(points, grid.spacing);
  const row = grid.cells + 1;
  const cells = address.level < 2 ? 2 * CELLS : CELLS;
  const stride = grid.cells / cells;
  const keep = (i: number, j: number) => {
    for (let b = j * stride; b <= (j + 1) * stride; b++) {
      for (let a = i * stride; a <= (i + 1) * stride; a++) if (texels[4 * (b * row + a)] > 1) return true;
    }
    return false;
  };
  const sag = (grid.size / cells) ** 2 / (8 * EQUATOR_RADIUS);
  const mesh = tileMesh(grid, { cells, skirt: 0, height: () => CLOUD_HEIGHT, keep });
  const isClear = staysClear(points, cloudiness, grid.cells);
  return {
    frame: grid.frame.elements,
    ...grid.bounds(CLOUD_HEIGHT - 2 * sag - 1, Array(4).fill(CLOUD_HEIGHT + 1)),
    top: CLOUD_HEIGHT,
    relief: 0,
    isLeaf: address.level === LAST_LEVEL || isClear,
    parts: mesh && !isClear ? [{ materialName: 'cloud', mesh }] : [],
    textures: mesh && !isClear ? [{ data: new Uint8Array(texels.buffer), size: row, channels: 4 }] : [],
    provisional: isDraft && !isClear,
  };
}
