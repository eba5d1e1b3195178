import { Matrix4 } from 'three';
import { localFrame } from '../ellipsoid.js';
import { hash, smoothstep } from '../../common/maths.js';
import { noise } from '../noise.js';

/** The height of the streets above the sea, at the city's origin on the shore. */
export const CITY_HEIGHT = 4;
export const CITY_ORIGIN = { latitude: 44.42, longitude: 8.79, altitude: CITY_HEIGHT };
/** The city is flat: x east along the shore, y north, z up from the streets, in metres. */
export const CITY_FRAME = localFrame(CITY_ORIGIN, new Matrix4());
export const TO_CITY = CITY_FRAME.clone().invert();
/** From one street's centre line to the next. */
export const BLOCK = 100;
export const KERB_HEIGHT = 0.15;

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
/** The rows whose southern street crosses the river. */
export const BRIDGE_ROWS = [2, 11, 19, 27];

export type District =
  'downtown' | 'midtown' | 'oldTown' | 'suburb' | 'port' | 'park' | 'square' | 'promenade';

const RIVER_HALF_WIDTH = 62;

/** Where the city is, and what each block is for. Block (i, j) starts at x = 100·i, y = 100·j. */
export class CityLayout {
  readonly halfWidth: number;
  readonly depth: number;
  private readonly stretch: number;
  private readonly districts = new Map<number, District | null>();

  /** `scale` multiplies the area, and with it the number of buildings. */
  constructor(scale = 1) {
    this.stretch = Math.sqrt(scale);
    this.halfWidth = 2650 * this.stretch;
    this.depth = 3500 * this.stretch;
  }

  /** Roughly how many metres a point lies outside the city's half-ellipse; negative inside. */
  distanceOutside(x: number, y: number): number {
    const a = x / this.halfWidth;
    const b = y / this.depth;
    return (Math.sqrt(a * a + b * b) - 1) * this.halfWidth;
  }

  /** Metres from the sea: a beach along the city, and a headland at either end. */
  distanceInland(x: number, y: number): number {
    const beyond = Math.abs(x) - this.halfWidth;
    const share = smoothstep(-500, 2200, beyond);
    const headlands = share > 0 ? share * (1300 + 600 * noise(x / 900, y / 900, 0.5)) : 0;
    return y + 62 + 12 * Math.sin(x / 170) + headlands;
  }

  riverAt(y: number): number {
    return -800 + 150 * Math.sin(y / 520) - 0.1 * y;
  }

  /** Metres from the river's bank; negative in the water. It narrows to its spring in the hills. */
  distanceFromRiver(x: number, y: number): number {
    const dwindling = Math.max(y - this.depth, 0);
    return Math.abs(x - this.riverAt(y)) - RIVER_HALF_WIDTH + 0.04 * dwindling + (dwindling / 130) ** 2;
  }

  district(i: number, j: number): District | null {
    if (j < 0 || j * BLOCK > this.depth || Math.abs(i) * BLOCK > this.halfWidth) return null;
    const key = j * 4096 + i;
    let district = this.districts.get(key);
    if (district === undefined) this.districts.set(key, (district = this.decide(i, j)));
    return district;
  }

  isPaved(x: number, y: number): boolean {
    return this.district(Math.floor(x / BLOCK), Math.floor(y / BLOCK)) !== null;
  }

  /** Whether blocks cover the whole square that reaches `radius` from a point. */
  isPavedAround(x: number, y: number, radius: number): boolean {
    for (let j = Math.floor((y - radius) / BLOCK); j * BLOCK <= y + radius; j++) {
      for (let i = Math.floor((x - radius) / BLOCK); i * BLOCK <= x + radius; i++) {
        if (!this.district(i, j)) return false;
      }
    }
    return true;
  }

  /** 1 at the heart of downtown, falling to 0 at its edge. */
  centrality(i: number, j: number): number {
    return Math.max(1 - Math.hypot((i - 4) / 9, (j - 8) / 7), 1 - Math.hypot(i + 14, j - 17) / 2.6 - 0.45);
  }

  private decide(i: number, j: number): District | null {
    const x = (i + 0.5) * BLOCK;
    const y = (j + 0.5) * BLOCK;
    const outside = this.distanceOutside(x, y) / this.stretch + 330 * (noise(i / 4.3, j / 4.3, 0.5) + 0.5);
    if (outside > 0 || this.distanceOutside(x, y) > -80 || this.distanceFromRiver(x, y) < 100) return null;
    if (i === SURVEY_SQUARE.i && j === SURVEY_SQUARE.j) return 'square';
    if (j === 0 && i >= PROMENADE.first && i <= PROMENADE.last) return 'promenade';
    if (i >= 15 && i < 23 && j < 4) return 'port';
    const central = this.centrality(i, j);
    const bigPark = i >= 7 && i <= 10 && j >= 15 && j <= 20;
    // A mall runs north through downtown, and opens a view of the mountains.
    const mall = i === 4 && j >= 3 && j <= 15;
    if (mall || bigPark || hash(i, j, 3) < 0.055 || (j === 0 && i >= -5 && i < 5 && i !== 1 && i !== 2))
      return 'park';
    if (central > 0.12 + 0.3 * hash(i, j, 4) && j > 1) return 'downtown';
    if (outside > -650 + 250 * hash(i, j, 5)) return 'suburb';
    return x < this.riverAt(y) + 350 && central < -0.05
      ? 'oldTown'
      : hash(i, j, 6) < 0.25
        ? 'oldTown'
        : 'midtown';
  }
}
