import { Vector3 } from 'three';
import { EQUATOR_RADIUS, upAt, type Geodetic } from '../ellipsoid.js';
import { smoothstep } from '../../../common/maths.js';
import type { SamplePoints } from './SamplePoints.js';

/** The ground that a user's content takes up. Plain data, so that it can go to a worker. */
export interface Footprint {
  /** Its middle. */
  readonly place: Readonly<Geodetic>;
  readonly radius: number;
  /** Its lowest point, in metres above the ellipsoid. */
  readonly floor: number;
}

/** The ground lies this far under the floor. */
const GAP = 0.3;
/** Land is at least this far above its sea. Under a lower floor, land and sea sink together. */
const DRY = 3;
/** A larger footprint is a country. It keeps its coasts, and its ground is only ever lowered. */
const LARGEST_TOWN = 50e3;
/** A floor this much higher than the local hills belongs to something that flies. */
const AIRBORNE_ABOVE = 600;

/** How the planet gives way to a footprint. Distances are metres from its middle. */
export class Clearing {
  /** The height of the ground above its sea. */
  readonly level: number;
  /** Whether the ground is made level and dry, or only kept from standing higher. */
  readonly isBuiltUp: boolean;
  /** Where the level ground ends, and the width of the slope beyond it. */
  readonly edge: number;
  readonly slope: number;
  /** Beyond this the ground keeps its height. */
  readonly reach: number;
  private readonly middle: Vector3;
  private readonly sunk: number;

  /** `natural` and `ruggedness` are those of the untouched ground at its middle. */
  constructor({ place, radius, floor }: Footprint, natural: number, ruggedness: number) {
    this.middle = upAt(place, new Vector3());
    this.level = Math.max(floor - GAP, DRY);
    this.sunk = floor - GAP - this.level;
    this.isBuiltUp = radius < LARGEST_TOWN && floor < natural + ruggedness + AIRBORNE_ABOVE;
    this.edge = radius + 40;
    const step = this.isBuiltUp ? Math.abs(natural - this.level) : natural - this.level;
    this.slope = Math.max(0.3 * radius, 250, 4 * step + 1.5 * ruggedness);
    this.reach = this.edge + this.slope - 40 * this.sunk;
  }

  distanceOf(normal: Readonly<Vector3>): number {
    return this.middle.distanceTo(normal) * EQUATOR_RADIUS;
  }

  /** Fills the points' field `fromClearing`. */
  distancesOf(points: SamplePoints): Float64Array {
    const { x, y, z } = points;
    const middle = this.middle.clone().multiplyScalar(EQUATOR_RADIUS);
    const distances = points.field('fromClearing');
    const point = new Vector3();
    for (let at = 0; at < distances.length; at++)
      distances[at] = point.set(x[at], y[at], z[at]).distanceTo(middle);
    return distances;
  }

  /** 1 on the level ground, and 0 beyond the slope. */
  shareAt(distance: number): number {
    return smoothstep(this.edge + this.slope, this.edge, distance);
  }

  /** The height of sea level above the ellipsoid: zero or less. */
  seaLevelAt(distance: number): number {
    return this.sunk && this.sunk * smoothstep(this.reach, this.edge, distance);
  }
}
