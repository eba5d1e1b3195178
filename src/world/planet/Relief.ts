import { Vector3 } from 'three';
import { CITY_FRAME, TO_CITY, type CityLayout } from '../city/CityLayout.js';
import { EQUATOR_RADIUS, pointAlong, upAt } from '../ellipsoid.js';
import { clamp, mix, smoothstep } from '../../common/maths.js';
import { fractal, noise } from '../noise.js';
import { Clearing, type Footprint } from './Clearing.js';
import type { EarthMap } from './EarthMap.js';

const METRES_PER_HEIGHT_LEVEL = 6400 / 255;
const METRES_PER_COAST_LEVEL = 9784 / 16;
/** The finest spacing at which the ground is ever built, so the camera's floor matches what is drawn. */
const FINEST_SPACING = 2.5;
/** Peaks are pressed down above this height, so that none passes Everest. */
const THIN_AIR = 7400;
const LAST_CLIMB = 1400;
/** The earth under the city lies this far below its streets. */
const UNDER_STREETS = 0.6;

const cityUp = new Vector3().setFromMatrixColumn(CITY_FRAME, 2);

/** The shape of the ground: NASA heights and Natural Earth coasts, with procedural relief below their resolution. */
export class Relief {
  /* What the last `heightAt` found, for colouring. */
  u = 0;
  v = 0;
  /** Metres inland; negative at sea. */
  coast = 0;
  /** About −0.5 in a valley and 0.5 on a crest. */
  ridge = 0;
  /** The height of the local mountains, in metres. */
  ruggedness = 0;
  /** The place in the city's coordinates; valid when `nearCity`. */
  readonly local = new Vector3();
  nearCity = false;
  /** 1 on ground that was made level for a site, falling to 0 around it. */
  cleared = 0;

  clearing: Clearing | null = null;
  /** False while the clearing takes the city's place. */
  hasCity = true;
  private damping = 1;
  /** From the maps alone. */
  private base = 0;
  private mapped = 0;

  constructor(
    readonly heights: EarthMap,
    readonly coasts: EarthMap,
    readonly ranges: EarthMap,
    readonly city: CityLayout,
  ) {}

  /** Levels the ground under a user's content. Null restores it. */
  setClearing(footprint: Footprint | null): void {
    this.clearing = null;
    this.hasCity = true;
    if (!footprint) return;
    const normal = upAt(footprint.place, new Vector3());
    const natural = Math.max(this.heightAt(normal, 0), 0);
    const clearing = (this.clearing = new Clearing(footprint, natural, this.ruggedness));
    const cityRadius = Math.max(this.city.halfWidth, this.city.depth);
    this.hasCity = clearing.distanceOf(cityUp) > clearing.reach + cityRadius;
  }

  /** The height of sea level above the ellipsoid, which is 0 except around a clearing that lies below it. */
  seaLevel(normal: Readonly<Vector3>): number {
    return this.clearing?.seaLevelAt(this.clearing.distanceOf(normal)) ?? 0;
  }

  /** At the last place sampled. The city is a plane, so it leaves the ellipsoid with distance from its origin. */
  streetHeight(): number {
    return -this.local.z;
  }

  /** The ridges wider than `split` at a place, and their damping: what `heightAt` may be given to go on from. */
  broadRidges(normal: Readonly<Vector3>, spacing: number, split: number): number[] {
    this.locate(normal).readMaps();
    this.ridge = 0;
    this.damping = 1;
    this.addRidges(normal, Math.max(spacing, FINEST_SPACING), Infinity, split);
    return [this.ridge, this.damping];
  }

  /** Metres above sea level at the place with this normal, without features finer than `spacing`. */
  heightAt(normal: Readonly<Vector3>, spacing: number, split = Infinity, ridge = 0, damping = 1): number {
    const { clearing } = this;
    const natural = this.naturalHeightAt(normal, spacing, split, ridge, damping);
    this.cleared = 0;
    if (!clearing) return natural;
    const distance = clearing.distanceOf(normal);
    const share = clearing.shareAt(distance);
    if (clearing.isBuiltUp) this.cleared = smoothstep(1.3 * clearing.edge, 0.8 * clearing.edge, distance);
    this.ridge *= 1 - share;
    this.ruggedness *= 1 - share;
    return mix(natural, clearing.isBuiltUp ? clearing.level : Math.min(natural, clearing.level), share);
  }

  private naturalHeightAt(
    normal: Readonly<Vector3>,
    spacing: number,
    split: number,
    ridge: number,
    damping: number,
  ): number {
    const x = normal.x * EQUATOR_RADIUS;
    const y = normal.y * EQUATOR_RADIUS;
    const z = normal.z * EQUATOR_RADIUS;
    const { u, v } = this.locate(normal);
    spacing = Math.max(spacing, FINEST_SPACING);

    let coast = (this.coasts.linear(u, v) - 128) * METRES_PER_COAST_LEVEL;
    if (Math.abs(coast) < 12000) {
      coast +=
        2600 *
        smoothstep(12000, 6000, Math.abs(coast)) *
        fractal(x, y, z, 11000, Math.max(spacing, 12), 0.45);
    }
    if (this.clearing?.isBuiltUp) {
      const { edge, slope } = this.clearing;
      const inland = edge + 1.6 * slope - this.clearing.distanceOf(normal);
      if (inland + slope > coast)
        coast = Math.max(coast, inland + 0.4 * slope * fractal(x, y, z, 1.5 * slope, spacing, 0.45));
    }
    let outside = Infinity;
    let river = Infinity;
    this.nearCity = this.hasCity && normal.dot(cityUp) > 0.99996;
    if (this.nearCity) {
      const { x: east, y: north } = pointAlong(normal, 0, this.local).applyMatrix4(TO_CITY);
      outside = this.city.distanceOutside(east, north);
      coast = mix(this.city.distanceInland(east, north), coast, smoothstep(300, 14000, outside));
      river = this.city.distanceFromRiver(east, north);
    }
    this.coast = Math.min(coast, river);
    this.ridge = this.ruggedness = 0;
    if (this.coast < 0) return Math.max(0.06 * this.coast, -3500);

    this.readMaps();
    let { base, mapped: ruggedness } = this;
    let rise = 1 - Math.exp(-coast / 2600);
    let shelf = Math.min(0.06 * this.coast, 3);
    if (this.nearCity) {
      const backdrop = smoothstep(26000, 12000, outside);
      base = mix(base, 1800, backdrop);
      ruggedness = mix(ruggedness, 2500, backdrop);
      rise *=
        smoothstep(0, 1, Math.sqrt(Math.max(outside, 0) / 6200)) *
        smoothstep(0, 900, outside) *
        smoothstep(0, 1500, river);
      const plane = this.streetHeight() - UNDER_STREETS;
      shelf = mix(plane * Math.min(this.coast / 45, 1), shelf, smoothstep(0, 3000, outside));
    }
    if (rise <= 0) return shelf;
    this.ruggedness = ruggedness * rise;
    this.ridge = ridge;
    this.damping = damping;
    this.addRidges(normal, spacing, split, 0);
    const height = base + ruggedness * this.ridge;
    // A soft floor, so that valleys flatten out above the sea.
    const floored = 0.5 * (height + Math.sqrt(height * height + 0.02 * ruggedness * ruggedness));
    const capped =
      floored < THIN_AIR ? floored : THIN_AIR + LAST_CLIMB * Math.tanh((floored - THIN_AIR) / LAST_CLIMB);
    const crags = 0.8 + Math.min(ruggedness / 1200, 2);
    return shelf + rise * (capped + crags * (fractal(x, y, z, 34, spacing, 0.45) + 1.25));
  }

  private locate({ x, y, z }: Readonly<Vector3>): this {
    this.u = Math.atan2(y, x) / (2 * Math.PI) + 0.5;
    this.v = Math.acos(clamp(z, -1, 1)) / Math.PI;
    return this;
  }

  private readMaps(): void {
    const { u, v } = this;
    // Every column of the maps meets at a pole; blending to one of them keeps the ground in one piece.
    const polar = smoothstep(0.496, 0.499, Math.abs(v - 0.5));
    this.base = this.heights.smooth(u, v) * METRES_PER_HEIGHT_LEVEL;
    if (polar > 0) this.base = mix(this.base, this.heights.smooth(0, v) * METRES_PER_HEIGHT_LEVEL, polar);
    // The map averages 20 km, which flattens the highest ranges most.
    const lofty = smoothstep(2600, 4600, this.base);
    const range = (1 - polar) * this.ranges.linear(u, v) * METRES_PER_HEIGHT_LEVEL;
    this.mapped = Math.min(90 + 2.3 * range + 3800 * lofty * smoothstep(50, 700, range), 2900 + 3600 * lofty);
  }

  /** The octaves between two sizes of ridged noise, each damped where the ones before it made a valley. */
  private addRidges({ x, y, z }: Readonly<Vector3>, spacing: number, below: number, above: number): void {
    // The highest ranges get their height from the widest octaves, or they would be all spikes.
    const calm = this.mapped > 3000 ? 0.25 + 2250 / this.mapped : 1;
    let { ridge, damping } = this;
    for (let size = 26000, amplitude = 0.36; size > spacing && size > above; size /= 2.15) {
      if (size <= below) {
        const scale = EQUATOR_RADIUS / size;
        const n = noise(x * scale, y * scale, z * scale);
        const crest = 1 - 2 * Math.sqrt(n * n + 0.0004);
        ridge += amplitude * damping * Math.min(size / spacing - 1, 1) * (crest - 0.45);
        damping = Math.min(Math.max(0.85 + 1.1 * ridge, 0.4), 1) * (0.85 + 0.15 * crest);
      }
      amplitude *= size > 15000 ? 1 : size > 7000 ? 0.85 * calm : size > 3000 ? 0.55 : 0.42;
    }
    this.ridge = ridge;
    this.damping = damping;
  }
}
