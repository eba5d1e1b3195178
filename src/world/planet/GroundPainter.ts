import type { Vector3 } from 'three';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import { clamp, hash, mix, smoothstep } from '../../common/maths.js';
import { fractal } from '../noise.js';
import { BROAD } from './broadFields.js';
import type { EarthMap } from './EarthMap.js';

export interface Imagery {
  land: EarthMap;
  shallows: EarthMap;
  lights: EarthMap;
}

/** What the relief says of one sample. */
export interface GroundSample {
  u: number;
  v: number;
  height: number;
  coast: number;
  ridge: number;
  ruggedness: number;
  slope: number;
  /** 1 under the city's blocks. */
  urban: number;
  /** 1 under a user's site. */
  cleared: number;
  /** From `broadVariety`. */
  broad: number;
  fine: number;
}

const broadNoise = (x: number, y: number, z: number, spacing: number, below: number, above: number) =>
  fractal(z, x, y, 16000, Math.max(spacing, 700), 0.75, 2.3, below, above);
const fineNoise = (x: number, y: number, z: number, spacing: number, below: number, above: number) =>
  fractal(y, z, x, 520, Math.max(spacing, 1), 0.66, 2.6, below, above);

/** The wide octaves of the two noises that vary the ground's colour. */
export const broadVariety = ({ x, y, z }: Vector3, spacing: number) =>
  [broadNoise, fineNoise].map((each) =>
    each(x * EQUATOR_RADIUS, y * EQUATOR_RADIUS, z * EQUATOR_RADIUS, spacing, Infinity, BROAD * spacing),
  );

/** Colours the ground from NASA imagery, inventing woods, fields, rock and snow below its resolution. */
export class GroundPainter {
  /* The result: the square root of the albedo, which is how textures store it, and the lamps at night. */
  r = 0;
  g = 0;
  b = 0;
  lights = 0;
  /** The share of bare rock. */
  rock = 0;
  /* And how likely trees, stones and grass are there. */
  trees = 0;
  stones = 0;
  grass = 0;

  private readonly read = new Float64Array(3);

  constructor(private readonly imagery: Imagery) {}

  water({ u, v, coast }: GroundSample, spacing: number): void {
    const shelf = smoothstep(20, 150, this.imagery.shallows.linear(u, v));
    this.set(mix(0.045, 0.06, shelf), mix(0.125, 0.21, shelf), mix(0.25, 0.31, shelf));
    this.blend(0.1, 0.33, 0.38, 0.8 * Math.exp(coast / 500));
    this.blend(0.32, 0.5, 0.47, Math.exp(coast / 28) * smoothstep(200, 20, spacing) * 0.8);
    this.blend(0.9, 0.92, 0.92, smoothstep(-5, -1, coast) * smoothstep(12, 3, spacing) * 0.7);
    this.lights = this.rock = 0;
  }

  land(sample: GroundSample, normal: Vector3, spacing: number): void {
    const { land, lights } = this.imagery;
    const { height, slope, ridge, ruggedness } = sample;
    const x = normal.x * EQUATOR_RADIUS;
    const y = normal.y * EQUATOR_RADIUS;
    const z = normal.z * EQUATOR_RADIUS;
    const broad =
      sample.broad + (BROAD * spacing > 700 ? broadNoise(x, y, z, spacing, BROAD * spacing, 0) : 0);
    const fine = sample.fine + (spacing < 520 ? fineNoise(x, y, z, spacing, BROAD * spacing, 0) : 0);
    // Patches a few strides across: scree in turf, and turf on rock.
    const patches = spacing < 17 ? fractal(x, z, y, 17, Math.max(spacing, 0.8), 0.8) : 0;

    // Reading the image a little to one side gives its 10 km pixels ragged edges.
    const u = sample.u + (broad + 0.3 * fine) * 1.3e-4;
    const v = sample.v + (ridge + 0.3 * fine) * 3e-4;
    land.colour(u, v, this.read);
    const r = this.read[0] / 255;
    const g = this.read[1] / 255;
    const b = this.read[2] / 255;
    const icy = smoothstep(0.2, 0.75, b) * smoothstep(0.7, 0.92, b / (r + 0.01));
    const green = smoothstep(0.8, 1.1, g / (r + 0.01)) * (1 - icy);
    this.set(0.09 + 0.71 * r, 0.11 + 0.71 * g, 0.075 + 0.74 * b);

    const close = smoothstep(9000, 1500, spacing);
    const wooded = smoothstep(-0.14, 0.14, 0.6 * broad + 0.55 * fine + 1.1 * slope - 0.3 + 0.25 * green);
    const fertile = Math.max(green, 0.7 * smoothstep(0.55, 0.3, r)) * close * (1 - icy);
    this.blend(0.33, 0.38, 0.18, 0.6 * fertile * (1 - wooded));
    if (spacing < 260)
      this.fields(
        x,
        y,
        z,
        fertile * (1 - wooded) * smoothstep(0.16, 0.05, slope) * smoothstep(260, 90, spacing),
      );
    this.blend(0.13, 0.22, 0.11, 0.7 * fertile * wooded);

    // Plains would otherwise be blank: ground of two tones, crossed by dry river beds, or on ice by cracks.
    const plain = close * (1 - 0.7 * fertile) * smoothstep(1500, 300, ruggedness);
    const tone =
      0.07 * smoothstep(-0.04, 0.04, broad + 0.3 * fine) + 0.05 * smoothstep(0.1, 0.2, fine + 0.3 * patches);
    const bed =
      smoothstep(0.02 + spacing / 4000, 0, Math.abs(ridge + 0.3 * broad + 0.06 * fine - 0.1)) *
      smoothstep(1500, 100, spacing);
    this.blend(0.2, 0.2 + 0.12 * icy, 0.13 + 0.35 * icy, plain * (1.6 * tone + 0.4 * bed));

    // The dry subtropics keep their snow highest.
    const polar = normal.z * normal.z;
    const snowLine =
      6200 -
      6400 * polar +
      900 * smoothstep(0.45, 0.25, polar) * smoothstep(0, 0.15, polar) +
      260 * broad +
      170 * fine;
    const mountain = smoothstep(300, 900, ruggedness) * close;
    this.blend(0.36, 0.37, 0.24, 0.75 * mountain * fertile * smoothstep(-1400, -800, height - snowLine));
    this.blend(0.4, 0.38, 0.36, icy * mountain * smoothstep(0.9, 0.75, Math.abs(normal.z)));
    const alpine = smoothstep(-1100, -200, height - snowLine) * mountain;
    // From afar a texel holds both rock and turf; close by it is one or the other.
    const blur = mix(0.03, 0.14, smoothstep(1, 17, spacing));
    const bare = 0.85 * slope + 0.2 * fine + 0.2 * patches + 0.5 * alpine;
    const rock = smoothstep(0.74 - blur, 0.74 + blur, bare);
    const dryness = 0.5 * fertile * (1 - rock) * smoothstep(0, 0.7, patches);
    this.blend(0.46, 0.44, 0.25, dryness);
    this.blend(mix(0.35, this.r, 0.25), 0.335, 0.32, rock);
    const shade =
      1 + 0.07 * broad + (0.11 * fine + 0.07 * patches) * (1 - 0.7 * icy) + 0.45 * ridge * mountain;
    this.set(this.r * shade, this.g * shade, this.b * shade);
    // The higher above the snow line, the steeper the slopes that hold snow.
    const above = height - snowLine + 650 * icy + Math.min(0.12 * spacing, 300) + 40 * patches;
    const steepest = 0.55 + 0.85 * smoothstep(0, 1500, above);
    const snow =
      mountain *
      smoothstep(0, 850 * blur, above) *
      smoothstep(blur, -blur, slope + 0.15 * fine + 0.4 * patches - steepest);
    this.blend(0.66, 0.69, 0.75, snow);

    const sand = smoothstep(46, 34, sample.coast + 12 * fine) * smoothstep(150, 40, spacing) * (1 - icy);
    this.blend(0.7, 0.63, 0.48, sand);
    const open = (1 - Math.max(snow, icy * (1 - mountain))) * (1 - sand);
    const belowTrees = smoothstep(-700, -1200, height - snowLine);
    this.rock = Math.max(rock, icy * mountain) * (1 - snow) * (1 - sand);
    this.trees = open * (1 - rock) * belowTrees * (fertile * (wooded + 0.025) + 0.004);
    this.grass = open * (1 - rock) * (0.06 + fertile);
    this.stones =
      (1 - 0.6 * snow) *
      (1 - 0.97 * icy * (1 - mountain)) *
      (1 - 0.9 * sand) *
      Math.min(0.08 + 0.35 * (1 - fertile) + rock + 0.5 * alpine, 1);
    this.blend(0.42, 0.39, 0.36, sample.urban);
    if (sample.cleared > 0) {
      // Plain ground, so that nothing on it can be taken for the user's.
      const grey = 0.47 + 0.025 * fine + 0.015 * patches;
      const plain = smoothstep(0.35, 0.65, sample.cleared + 0.2 * (fine + patches));
      this.blend(grey, 0.97 * grey, 0.88 * grey, 0.92 * plain);
      for (const thing of ['trees', 'stones', 'grass', 'rock'] as const) this[thing] *= 1 - plain;
    }
    const lamps = lights.linear(u, v) / 255;
    const speckle = clamp(0.5 + 1.4 * broad + 1.6 * fine - 4 * slope, 0, 2) * smoothstep(15, 200, spacing);
    this.lights = clamp(lamps * mix(1, speckle * 0.7, close) + 0.8 * sample.urban, 0, 1);
  }

  /** A patchwork, from a skewed lattice of boxes that the ground cuts through. */
  private fields(x: number, y: number, z: number, share: number): void {
    if (share <= 0) return;
    const row = Math.floor((0.8 * y + 0.6 * z) / 330);
    const crop = hash(
      row,
      Math.floor((0.6 * x - 0.7 * z + 0.4 * y) / 420 + 7.3 * hash(row)),
      Math.floor(x / 900),
    );
    if (crop < 0.3) this.blend(0.52, 0.47, 0.28, 0.75 * share);
    else if (crop < 0.45) this.blend(0.39, 0.31, 0.22, 0.7 * share);
    else this.blend(0.22 + 0.1 * crop, 0.3 + 0.12 * crop, 0.15, 0.8 * share);
  }

  private set(r: number, g: number, b: number): void {
    this.r = r;
    this.g = g;
    this.b = b;
  }

  private blend(r: number, g: number, b: number, share: number): void {
    this.set(mix(this.r, r, share), mix(this.g, g, share), mix(this.b, b, share));
  }
}
