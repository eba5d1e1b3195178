import { clamp, mix, smoothstep } from '../../../common/maths.js';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import { EarthMap, halved, type MapData } from './EarthMap.js';
import type { SamplePoints } from './SamplePoints.js';
import { wave } from './waveNoise.js';

/** The map that scripts/assets/valleys.js makes: its cells to a side, and in metres a cell's side and its greatest height. */
export const VALLEYS = { side: 1024, cell: 300, highest: 4500 };
/** In metres: the map's mean height, and the local mountains among which it is shown as high as it is. */
const MEAN_HEIGHT = 1200;
const TRUE_AMONG = 1950;
/** One more than the sine of the latitude at which a cell has its own size. It has 0.7 of that at the equator. */
const TRUE_SCALE = 1.45;
/** In repeats of the map. It puts a fine range behind the city. */
const SHIFT = [0.3, 0.6];
/** The last has cells of 19 km. */
const MIPMAPS = 7;
/** In metres from the seam between the two charts. */
const SEAM_VALLEY = 7000;

/** Level country changes its nature over such distances. Here it is cut into hills, and there its valleys are buried. */
const PROVINCES = { size: 210e3, finest: 30e3, gain: 0.6 };
/** In the map's metres: the highest that sediment lies, and the depth over which its edge is rounded. */
const DEEPEST_FILL = 2300;
const FILL_ROUNDING = 130;

export const SLOPE = ['slopeX', 'slopeY', 'slopeZ'] as const;

/** The true side, in metres, of a cell of the map at this distance from the equator's plane. */
export const cellAt = (z: number) => (VALLEYS.cell * (1 + Math.abs(z) / EQUATOR_RADIUS)) / TRUE_SCALE;

/**
 * Fills `chartU` and `chartV`, the place in repeats of the map, and `fromSeam`. Each hemisphere has a stereographic
 * chart, which keeps the valleys' shapes. The charts are bent, so that the repeats form no rows. They meet in a
 * valley that winds along the equator.
 */
export function chart(points: SamplePoints): void {
  const { x, y, z } = points;
  const { chartU, chartV, fromSeam } = points.named(['chartU', 'chartV', 'fromSeam']);
  const repeats = (TRUE_SCALE * EQUATOR_RADIUS) / (VALLEYS.side * VALLEYS.cell);
  // Whole repeats are added, so that no place is negative.
  const [shiftU, shiftV] = SHIFT.map((shift) => shift + 2 * Math.ceil(repeats));
  for (let at = 0; at < x.length; at++) {
    fromSeam[at] = z[at] + 4e4 * wave((x[at] + y[at]) / 41e4) + 9e3 * wave((x[at] - 0.7 * y[at]) / 67e3);
    const hemisphere = fromSeam[at] < 0 ? -1 : 1;
    const scale = repeats / (EQUATOR_RADIUS + hemisphere * z[at]);
    const u = scale * x[at];
    const v = scale * y[at];
    chartU[at] = shiftU + u + 0.2 * wave(0.19 * v + 0.05 * u) + 0.25 * hemisphere;
    chartV[at] = shiftV + v + 0.2 * wave(0.23 * u - 0.04 * v);
  }
}

/** Branching valleys for all the land, from one eroded square that repeats. The local mountains set its height. */
export class Valleys {
  private readonly mipmaps: EarthMap[] = [];

  constructor(image: MapData) {
    for (let mipmap = 0; mipmap < MIPMAPS; mipmap++, image = halved(image))
      this.mipmaps.push(new EarthMap(image, { wrapsRows: true }));
  }

  /**
   * From `mountains` and `openness`, fills `relief`, `drainage` and `aboveFloor`, and adds to the slope. It lowers `base` to
   * the valleys' floor, so that the real height stays the mean.
   */
  carve(points: SamplePoints, finest: number): void {
    const {
      chartU: u,
      chartV: v,
      ...fields
    } = points.named(['chartU', 'chartV', 'valley', 'perU', 'perV', 'near', 'far']);
    const first = clamp(Math.round(Math.log2(finest / VALLEYS.cell)), 0, MIPMAPS - 1);
    const blurred = (by: number) => this.mipmaps[Math.min(first + by, MIPMAPS - 1)];
    chart(points);
    points.fractal('province', PROVINCES, 'zxy');
    blurred(0).smooth(u, v, fields.valley, fields.perU, fields.perV);
    // Gullies follow the slope. Where that turns sharply, as on a valley's floor, they would crowd into spikes.
    if (first === 0) blurred(1).smooth(u, v, fields.near, fields.perU, fields.perV);
    blurred(Math.max(3 - first, 1)).linear(u, v, fields.near);
    blurred(Math.max(5 - first, 2)).linear(u, v, fields.far);
    raise(points, smoothstep(6e4, 1e4, finest), smoothstep(1500, 150, finest));
  }
}

function raise(points: SamplePoints, weight: number, closeness: number): void {
  const { x, y, z } = points;
  const province = points.field('province');
  const { valley, perU, perV, near, far, fromSeam } = points.named([
    'valley',
    'perU',
    'perV',
    'near',
    'far',
    'fromSeam',
  ]);
  const { base, mountains, openness, relief, drainage, aboveFloor } = points.named([
    'base',
    'mountains',
    'openness',
    'relief',
    'drainage',
    'aboveFloor',
  ]);
  const { slopeX, slopeY, slopeZ } = points.named(SLOPE);
  const perLevelSquared = VALLEYS.highest / 255 ** 2;
  for (let at = 0; at < x.length; at++) {
    // Where the map is shown smaller, it must be lower too.
    const scale = (mountains[at] / TRUE_AMONG) * Math.min(cellAt(z[at]) / VALLEYS.cell, 1);
    const bedrock = perLevelSquared * valley[at] * valley[at];
    const fill =
      DEEPEST_FILL * (smoothstep(-0.55, 0.75, province[at]) * smoothstep(1500, 350, mountains[at]) - 0.2);
    const overFill = Math.sqrt((bedrock - fill) ** 2 + FILL_ROUNDING ** 2);
    const height = 0.5 * (bedrock - fill + overFill) + 0.3 * fill;
    const exposed = 0.5 + (0.5 * (bedrock - fill)) / overFill;
    const kept = (1 - openness[at]) * smoothstep(0, SEAM_VALLEY, Math.abs(fromSeam[at]));
    relief[at] = scale * kept * (MEAN_HEIGHT + weight * (height - MEAN_HEIGHT));
    aboveFloor[at] = bedrock;
    // Low land has no room to sink by so much, and stands higher than the real land.
    const [wanted, room] = [scale * MEAN_HEIGHT, 0.9 * base[at]];
    base[at] -= (wanted * room) / Math.sqrt(wanted * wanted + room * room);
    const hollow = 0.04 * (near[at] - valley[at]) + 0.012 * (far[at] - valley[at]);
    // From orbit, only a mountain's valleys can be told apart by their colour.
    const shown = mix(Math.min(0.3 + scale, 1), 1, closeness) * weight;
    drainage[at] =
      shown *
      mix(0.3, (mix(0.3, 1, exposed) * hollow) / Math.sqrt(1 + hollow * hollow) + 0.2 * (1 - exposed), kept);
    const steepness =
      (2 * scale * kept * exposed * perLevelSquared * valley[at]) / (VALLEYS.side * cellAt(z[at]));
    slopeX[at] += steepness * perU[at];
    slopeY[at] += steepness * perV[at];
    slopeZ[at] -=
      (Math.sign(fromSeam[at]) * steepness * (perU[at] * x[at] + perV[at] * y[at])) /
      (EQUATOR_RADIUS + Math.abs(z[at]));
  }
}
