import { Matrix4 } from 'three';
import { localFrame } from '../ellipsoid.js';
import { hash, smoothstep } from '../../../common/maths.js';
import { noise } from '../noise.js';
import { wave } from '../planet/waveNoise.js';
import { circle, depthWithin, rectangle, type Corner, type Outline } from './outlines.js';

/** The height of the streets above the sea, at the city's origin on the shore. */
export const CITY_HEIGHT = 4;
export const CITY_ORIGIN = { latitude: 44.42, longitude: 8.79, altitude: CITY_HEIGHT };
/** The city is flat: x east along the shore, y north, z up from the streets, in metres. */
export const CITY_FRAME = localFrame(CITY_ORIGIN, new Matrix4());
export const TO_CITY = CITY_FRAME.clone().invert();
/** From one street's centre line to the next. */
export const BLOCK = 100;
export const KERB_HEIGHT = 0.15;
/** The step in i and j across each side of a block. */
export const NEIGHBOURS = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];

/** Blocks with a part to play in a named view. */
const SURVEY_SQUARE = { i: 3, j: 1 };
export const PROMENADE = { first: 5, last: 12 };
export const WALL_Y = 20;
/** Where the `wall` view stands, one metre from the promenade's wall. */
export const WALL_EYE = [1103, WALL_Y - 1, KERB_HEIGHT + 1.7] as const;
/** What the telescopes aim at. */
export const TELESCOPE_TARGET = [SURVEY_SQUARE.i * BLOCK + 50, SURVEY_SQUARE.j * BLOCK + 19, 0.5] as const;
/** The floodlight, on the gallery of a lighthouse. It points north. */
export const FLOODLIGHT = [150, -750, 46] as const;
/** Where the `shimmer` view looks. */
export const CAFE = [511, 1052] as const;
/** The river fills this column of the plan, and the railway this row. */
export const RIVER_COLUMN = -8;
export const RAILWAY_ROW = 3;
/** The columns of the harbour. */
export const PORT = { first: 15, last: 22 };
/** In metres beyond the city's half-ellipse. Houses stand on the hills as far out as this. */
export const OUTSKIRTS = 1300;

export type District =
  'downtown' | 'midtown' | 'oldTown' | 'suburb' | 'port' | 'railway' | 'park' | 'square' | 'promenade';

/** A little more than half a block, so that the water reaches the quays. */
const RIVER_HALF_WIDTH = 56;
/** In metres. In this part of the city the plan is not bent, since the named views stand there. */
const SQUARE_PART = { west: 280, east: 1320, north: 1500 };
/** In metres: how far the corners of the old town's blocks stray from the plan. */
const CROOKEDNESS = 19;
/** Each pass about halves the error of a place. */
const INVERSE_PASSES = 24;

/** How far south the shore has swung at x. It curves round a bay, to a headland at either end. */
function bayAt(x: number): number {
  const [west, east] = [Math.max(SQUARE_PART.west - x, 0) / 2700, Math.max(x - SQUARE_PART.east, 0) / 1700];
  return (1500 * west * west) / (1 + west * west) + (1050 * east * east) / (1 + east * east);
}

/**
 * Where the city is, and what each block is for. It is planned on a square grid, where block (i, j) starts at u = 100·i
 * and v = 100·j. The plan is then bent to the bay, so that its rows follow the shore and its columns the river.
 */
export class CityLayout {
  readonly halfWidth: number;
  readonly depth: number;
  private readonly stretch: number;
  private readonly districts = new Map<number, District | null>();
  private readonly corners = new Map<number, Corner>();

  /** `scale` multiplies the area, and with it the number of buildings. */
  constructor(scale = 1) {
    this.stretch = Math.sqrt(scale);
    this.halfWidth = 2650 * this.stretch;
    this.depth = 3500 * this.stretch;
  }

  /** Roughly how many metres a point lies outside the city's ellipse; negative inside. */
  distanceOutside(x: number, y: number): number {
    const a = x / this.halfWidth;
    const b = y / this.depth;
    return (Math.sqrt(a * a + b * b) - 1) * this.halfWidth;
  }

  /** A place's u in the plan. Columns fan out from the shore, and wind away from the square part. */
  uAt(x: number, y: number): number {
    const inland = Math.max(y + bayAt(x), 0);
    const fan = ((bayAt(x - 200) - bayAt(x + 200)) / 400) * (inland / (1 + inland / 900));
    return (
      x +
      this.freedomAt(x, y) *
        (0.85 * fan + 105 * wave(y / 2300 + x / 7100 + 0.1) + 18 * wave(y / 870 - x / 2900))
    );
  }

  /** A place's v in the plan, which is about its distance from the shore. */
  vAt(x: number, y: number): number {
    return (
      y +
      bayAt(x) +
      this.freedomAt(x, y) * (60 * wave(x / 1900 + y / 5300 + 0.3) + 14 * wave(x / 730 - y / 2100))
    );
  }

  /** The place in the city of a place in the plan. */
  placeOf(u: number, v: number): Corner {
    let [x, y] = [u, v];
    for (let pass = 0; pass < INVERSE_PASSES; pass++) {
      x += 0.7 * (u - this.uAt(x, y));
      y += 0.7 * (v - this.vAt(x, y));
    }
    return [x, y];
  }

  /** Metres from the sea, at a place in the plan. Beaches lie in scallops along the city, but the harbour has quays. */
  distanceInland(u: number, v: number): number {
    const isPort = smoothstep(0, 60, Math.min(u - BLOCK * PORT.first, BLOCK * (PORT.last + 1) - u) + 60);
    return v + (1 - isPort) * (90 - 48 * Math.sqrt(Math.abs(wave(u / 1050)) + 0.02)) - 14 * isPort;
  }

  /** Metres from the river's bank, at a place in the plan; negative in the water. It narrows to its spring in the hills. */
  distanceFromRiver(u: number, v: number): number {
    const dwindling = Math.max(v - 0.85 * this.depth, 0);
    return (
      Math.abs(u - BLOCK * (RIVER_COLUMN + 0.5)) -
      RIVER_HALF_WIDTH +
      0.03 * dwindling +
      (dwindling / 200) ** 2
    );
  }

  district(i: number, j: number): District | null {
    if (j < 0 || j * BLOCK > 1.5 * this.depth || Math.abs(i) * BLOCK > 1.5 * this.halfWidth) return null;
    let district = this.districts.get(keyOf(i, j));
    if (district === undefined) this.districts.set(keyOf(i, j), (district = this.decide(i, j)));
    return district;
  }

  /** Where two streets' centre lines cross, at the south-west of block (i, j). */
  corner(i: number, j: number): Corner {
    let corner = this.corners.get(keyOf(i, j));
    if (corner) return corner;
    const isCrooked = rectangle(i - 1, j - 1, i, j).every(([a, b]) =>
      /oldTown|suburb/.test(this.district(a, b) ?? ''),
    );
    const stray = (axis: number) => (isCrooked ? CROOKEDNESS * (2 * hash(i, j, 7 + axis) - 1) : 0);
    // In whole eighths of a metre, which float32 holds exactly from any chunk's origin.
    const [x, y] = this.placeOf(BLOCK * i + stray(0), BLOCK * j + stray(1)).map(
      (at) => Math.round(8 * at) / 8,
    );
    this.corners.set(keyOf(i, j), (corner = [x, y]));
    return corner;
  }

  outline(i: number, j: number): Outline {
    return rectangle(i, j, i + 1, j + 1).map(([a, b]) => this.corner(a, b));
  }

  /** The i and j of the block that a place is in, or null outside the city. */
  blockAt(x: number, y: number): Corner | null {
    if (this.distanceOutside(x, y) > 0) return null;
    let [i, j] = [Math.floor(this.uAt(x, y) / BLOCK), Math.floor(this.vAt(x, y) / BLOCK)];
    // The plan's own square is at most a step from the right block, in each direction.
    for (let step = 0; step < 3; step++) {
      const outline = this.outline(i, j);
      const side = outline.findIndex((_, each) => depthWithin(outline, each, x, y) < 0);
      if (side < 0) break;
      i += NEIGHBOURS[side][0];
      j += NEIGHBOURS[side][1];
    }
    return this.district(i, j) ? [i, j] : null;
  }

  isPaved(x: number, y: number): boolean {
    return this.blockAt(x, y) !== null;
  }

  /** Whether blocks cover the whole square that reaches `radius` from a point, if that is under half a block. */
  isPavedAround(x: number, y: number, radius: number): boolean {
    return this.isPaved(x, y) && circle(x, y, 1.5 * radius, 8).every((corner) => this.isPaved(...corner));
  }

  /** 1 at the heart of downtown, falling to 0 at its edge. */
  centrality(i: number, j: number): number {
    return 1 - Math.hypot((i - 5.5) / 7, (j - 10) / 7.5);
  }

  /** 0 in the square part, and 1 well away from it. */
  private freedomAt(x: number, y: number): number {
    const across = Math.max(SQUARE_PART.west - x, x - SQUARE_PART.east, 0);
    const beyond = Math.max(y - SQUARE_PART.north, 0);
    return smoothstep(0, 900, Math.sqrt(across * across + beyond * beyond));
  }

  private decide(i: number, j: number): District | null {
    const edge = this.distanceOutside(...this.placeOf((i + 0.5) * BLOCK, (j + 0.5) * BLOCK));
    const outside = edge / this.stretch + 520 * (noise(i / 5.3, j / 5.3, 0.5) + 0.6) * smoothstep(2, 8, j);
    if (outside > 0 || edge > -110 || i === RIVER_COLUMN) return null;
    if (i === SURVEY_SQUARE.i && j === SURVEY_SQUARE.j) return 'square';
    if (j === RAILWAY_ROW) return 'railway';
    if (j === 0 && i >= PROMENADE.first && i <= PROMENADE.last) return 'promenade';
    if (i >= PORT.first && i <= PORT.last && j < RAILWAY_ROW) return 'port';
    const central = this.centrality(i, j);
    const bigPark = Math.hypot(i - 10, (j - 19) / 1.3) < 2.1;
    // A mall runs north through downtown, and opens a view of the mountains.
    const mall = i === 4 && j > RAILWAY_ROW && j <= 15;
    if (mall || bigPark || (j === 0 && i >= 2 && i < 5)) return 'park';
    if (central > 0.1 + 0.25 * hash(i, j, 4) && j > RAILWAY_ROW) return 'downtown';
    const age =
      1 -
      Math.hypot((i / this.stretch + 11) / 13, j / this.stretch / 13.5) +
      0.1 * noise(i / 3.1, j / 3.1, 7.5);
    if (hash(i, j, 3) < (age > 0 ? 0.02 : 0.06)) return 'park';
    if (age > 0) return 'oldTown';
    return outside > -620 + 250 * hash(i, j, 5) ? 'suburb' : 'midtown';
  }
}

const keyOf = (i: number, j: number) => j * 4096 + i;
